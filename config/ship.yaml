# An offshore supply vessel, beam on to a rough sea. Put your own ship and sea in their place.
# Metres, seconds and degrees. Relative paths start at this file.

campaign: my-ship           # results go to results/<campaign>/
title: A supply vessel in a beam sea

sea:
  spectrum: jonswap         # or bretschneider, torsethaugen, ochi_hubble
  hs: 4.0                   # significant wave height
  tp: 10.0                  # peak period; or tz, or t1
  # depth: 100              # without it, deep water
  # For a measured sea, replace the three keys above; `rolltail sea buoy.txt` lists its records.
  # file: buoy.txt
  # time: highest

hull:                       # the midship section
  beam: 19.0
  depth: 8.5                # from keel to watertight deck
  bilge_radius: 1.8
  # offsets: hull.csv       # half_breadth and height, in place of the three keys above
  draft: 5.5
  gm: 2.0                   # or kg
  roll_period: 10.5         # or gyradius, in metres or as 0.38 B
  bilge_keel: 0.4           # its height
  bilge_keel_span: 35%      # of the ship's length
  # damping: 5%             # of critical, or `decay: decay.csv`, in place of the bilge keels

response:
  model: section            # fast, and built in; openfoam runs CFD on the same section

waves:
  realizations: 400         # more reach further into the tail

risk:
  angles: [15, 20, 25]      # how often is each of these passed?
  exposure: 3h              # time in this sea
