# The ship that is let go. Its damping is Ikeda's, from the bilge keels.
hull: {beam: 32, depth: 19, bilge_radius: 3, draft: 11, gm: 2.5, roll_period: 16,
       bilge_keel: 0.4, bilge_keel_span: 35%}
sea: {spectrum: jonswap, hs: 6, tp: 13}
