# A synthetic example: a new trunk main, from the gauge at its inlet to the one at its outlet.
#   beadloss line-test trunk_main.yaml commissioning.csv
static_head_m: 14.2
segments:
  - name: trunk main
    od_mm: 630
    sdr: 17
    length_m: 2400
    spacing_m: 12
    fittings:
      - {name: bend-45-r1.5, count: 4}
      - butterfly-valve
