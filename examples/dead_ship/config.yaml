# A ro-ro ferry of 120 m that has lost power, and lies beam on to a storm for an hour.
campaign: dead-ship
hull: {beam: 20, depth: 12, draft: 6.5, bilge_radius: 2.5, gm: 1.0, roll_period: 15,
       damping: 3%, quadratic_damping: 0.4}
sea: {spectrum: jonswap, hs: 7, tp: 12}
wind: {speed: 26 m/s, area: 1900, length: 120, height: 9}
waves: {realizations: 100}
risk: {exposure: 1 h, angles: [20, 25, 30]}
