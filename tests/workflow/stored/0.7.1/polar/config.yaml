campaign: stored
sea: {spectrum: jonswap, hs: 4, tp: 12, spreading: 0}
waves: {realizations: 3, wavelengths: 8, points_per_wavelength: 8, periods: 20, snapshots: []}
hull: {form: container_ship, length: 100, beam: 18, depth: 11, draft: 6, gm: 2, gyradius: 7, damping: 0.2}
course: {heading: [90, 150], speed: 8 kn}
wind: {speed: 15 m/s, area: 900, height: 6}
sampling: {initial: 3, budget: 3}
