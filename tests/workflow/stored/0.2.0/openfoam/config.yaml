campaign: stored
waves: {realizations: 12, wavelengths: 32, points_per_wavelength: 8, order: 3, periods: 10, snapshots: []}
response: {model: openfoam, openfoam: {preset: rehearsal}}
sampling: {initial: 2, budget: 2}
