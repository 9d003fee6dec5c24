# Which headings and speeds should a container ship avoid? The hull is a stand-in.
# Put your own ship and sea in their place. Metres, seconds and degrees.

campaign: my-polar          # results go to results/<campaign>/
title: A container ship on 21 courses

sea:
  spectrum: jonswap
  hs: 6.0                   # significant wave height
  tp: 12.0                  # peak period
  spreading: 0              # long-crested, which is quickest; 2 for a wind sea

hull:
  form: container_ship      # or your own lines, as in whole-ship.yaml
  length: 230
  beam: 32.2
  depth: 19.0
  draft: 10.8
  gm: 1.2
  roll_period: 23.6
  bilge_keel: 0.4           # its height
  bilge_keel_span: 30%      # of the ship's length

course:
  heading: [0, 30, 60, 90, 120, 150, 180]   # 180 is head seas; or `all`
  speed: [0, 8 kn, 16 kn]

waves:
  realizations: 24          # the most wave fields that a course gets

risk:
  angles: [15, 25]          # how often is each of these passed?
  exposure: 3h              # time in this sea
