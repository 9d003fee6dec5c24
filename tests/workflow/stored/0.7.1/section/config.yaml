campaign: stored
sea: {spectrum: jonswap, hs: 7, tp: 12}
waves: {realizations: 6, wavelengths: 8, points_per_wavelength: 8, order: 3, periods: 15, snapshots: []}
hull: {beam: 32, depth: 16, bilge_radius: 3, draft: 11, gm: 3, roll_period: 14, bilge_keel: 0.4, bilge_keel_span: 0.3}
wind: {speed: 20 m/s, area: 20, height: 10}
sampling: {initial: 3, budget: 3}
