# Waves, meshes and simulations go to SLURM; the short steps between them stay with the driver.
executor: slurm
jobs: 50 # the most in the queue at once

default-resources:
  # slurm_partition: compute
  # slurm_account: my-project
  # qos: normal
  # constraint: "'avx2'"
  # slurm_extra: "'--exclusive'" # any other options of sbatch
  mem_mb: 2000
  disk_mb: 1000 # reaches SLURM only as {disk_mb} in slurm_extra or gres, as in --tmp={disk_mb}

# The job of a whole hull's mesh takes the resources of `simulate`, unless `mesh` is named.
# runtime is in minutes. A job has up to four tries, each with more time and memory.
# A whole hull in OpenFOAM asks for more than these where its estimate is higher.
set-resources:
  waves:
    tasks: 2 # MPI ranks
    launcher: "'srun --mpi=pmix'" # for Open MPI; --mpi=pmi2 for MPICH and Intel MPI
    mem_mb_per_cpu: 1000 * attempt
    runtime: 30 * attempt
  simulate:
    # tasks: 4 # MPI ranks of an OpenFOAM case, in place of response.openfoam.ranks
    launcher: "'srun --mpi=pmix'"
    mem_mb_per_cpu: 2000 * attempt
    runtime: 120 * attempt

# With sacct, the accounts are also asked how a job ended that squeue has forgotten.
slurm-status-command: squeue
slurm-init-seconds-before-status-checks: 2
latency-wait: 60 # seconds that a result may take to show on a network disk
