# A synthetic example: a medium-pressure main feeds a district governor.
#   beadloss gas examples/pipeline/gas_main.yaml --outlet-pressure 3
gas: methane
inlet_pressure_bar: 5
normal_flow_m3_h: 2400
temperature_c: 10
segments:
  - name: trunk
    od_mm: 160
    sdr: 11
    length_m: 3000
    spacing_m: 12
  - name: branch
    od_mm: 110
    sdr: 11
    length_m: 600
    spacing_m: 12
    fittings: [tee-branch, gate-valve]
