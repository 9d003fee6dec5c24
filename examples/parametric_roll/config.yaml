# A stand-in container ship that lies still in head seas.
hull: {form: container_ship, length: 230, beam: 32.2, depth: 19, draft: 10.8,
       gm: 1.2, roll_period: 23.6, bilge_keel: 0.4, bilge_keel_span: 30%}
course: {heading: head, speed: 0}
sea: {spectrum: jonswap, hs: 4, tp: 12}
