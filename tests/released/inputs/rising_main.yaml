# A synthetic example: a pump lifts 12 L/s from a sump to a tank 18 m higher.
#   beadloss pipeline examples/pipeline/rising_main.yaml --curve
flow_l_s: 12
temperature_c: 10
static_head_m: 18
segments:
  - name: suction
    od_mm: 160
    sdr: 17
    length_m: 5
    fittings: [inlet, bend-90-r1.5]
  - name: main
    od_mm: 125
    sdr: 11
    length_m: 800
    spacing_m: 6
    fittings:
      - {name: check valve, kvs: 220}
      - {name: gate-valve, count: 2}
      - {name: bend-90-r1.5, count: 4}
      - outlet
