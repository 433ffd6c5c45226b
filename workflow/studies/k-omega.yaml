# The nine published joints with the other wall-resolved closure. The report quotes its shipped
# results for each joint that misses.
measured: [published]
joint_roundings: [0, 0.1, 1]
model: k-omega
