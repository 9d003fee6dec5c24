campaign: my-simulator
sea: {spectrum: jonswap, hs: 6, tp: 13}
response:
  model: command
  command: [python, ship.py, "{waves}"]
