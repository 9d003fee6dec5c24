campaign: stored
waves: {realizations: 12, wavelengths: 32, points_per_wavelength: 8, order: 3, periods: 10, snapshots: []}
response:
  model: command
  command: [awk, "BEGIN { print 1.5 * {amplitude} + {length} / 1000 }"]
sampling: {initial: 3, budget: 3}
