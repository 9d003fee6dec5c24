# The same ship, with the damping of a record. Put your own model test in the place of decay.csv.
campaign: measured-damping
hull: {beam: 32, depth: 19, bilge_radius: 3, draft: 11, gm: 2.5, roll_period: 16,
       decay: decay.csv}
sea: {spectrum: jonswap, hs: 6, tp: 13}
