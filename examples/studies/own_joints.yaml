# A lab's joints beside the published ones, in the gate and the calibration. These are synthetic.
measured: [published, ../lab/synthetic_joints.csv]
