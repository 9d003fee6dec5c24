# The paper's sea and roll equation. The values here are the defaults; ship.yaml has a hull.
# SI units, and angles in degrees. Relative paths start at this file.

campaign: paper-roll        # results go to results/<campaign>/
# title: My ship in a storm
seed: 0

sea:
  spectrum: gaussian        # gaussian | jonswap | bretschneider | torsethaugen | ochi_hubble | file
  hs: 12.0                  # significant wave height
  # tp: 15.0                # peak period; without it, 14.95 s in deep water
  # file: buoy.txt          # with spectrum: file; see what it holds with `rolltail sea buoy.txt`
  # time: highest           # or 2018-01-18 12:40, in UTC
  # depth: 100              # without it, the file's depth, or else deep water

waves:
  realizations: 400         # more reach further into the tail

response:
  model: roll_equation      # roll_equation | ship | section | openfoam | command
  # command: [python, ship.py, "{waves}"]

sampling:
  # unit: group             # the paper's Gaussian wave groups, in place of real episodes
  budget: 18                # the most samples to run

risk:
  angles: [10, 20, 30]      # how often is each of these passed?
  exposure: 10800           # seconds in this sea
