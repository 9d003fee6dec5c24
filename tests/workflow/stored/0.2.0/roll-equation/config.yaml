campaign: stored
waves: {realizations: 12, wavelengths: 32, points_per_wavelength: 8, order: 3, periods: 10, snapshots: []}
sampling: {initial: 3, budget: 3}
