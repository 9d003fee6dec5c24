campaign: my-simulator
sea: {spectrum: jonswap, hs: 6, tp: 13}
response:
  model: command
  command: [python, ship.py, "{waves}"]
  screening: {roll_period: 13} # a rough guess, in seconds; or describe the ship under `hull`
