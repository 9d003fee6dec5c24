campaign: stored
sea: {spectrum: jonswap, hs: 4, tp: 12, spreading: 0}
waves: {realizations: 2, wavelengths: 8, points_per_wavelength: 8, order: 3, periods: 20, snapshots: []}
hull: {form: tanker, length: 120, beam: 30, depth: 18, draft: 11, gm: 4, damping: 0.15}
course: {heading: [70, 120], speed: 3 kn}
response: {model: openfoam, openfoam: {preset: rehearsal, longest_lead: 8}}
sampling: {initial: 2, budget: 2}
