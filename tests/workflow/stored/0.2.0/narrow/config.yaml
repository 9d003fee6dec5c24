campaign: stored
sea: {relative_width: 0.01}
waves: {realizations: 4, wavelengths: 256, points_per_wavelength: 8, order: 3, periods: 10, snapshots: []}
sampling: {initial: 3, budget: 3}
