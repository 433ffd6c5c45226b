// Darcy-Weisbach on the tables' values. Results have the keys and units of `pipeline --json`.

function reynolds({ density, viscosity }, pipe, velocity) {
  return (velocity * (pipe.bore / 1e3) * density) / viscosity;
}

/** Calculate Δp = (λ L/d + n ζ) ρ c²/2, plus the static head, at a flow [L/s]. */
function lineLosses(line, flow = line.flow) {
  const { pipe, water, joints } = line;
  const bore = pipe.bore / 1e3;
  const velocity = meanVelocity(pipe, flow);
  const re = reynolds(water, pipe, velocity);
  const factor = frictionFactor(re, line.roughness / pipe.bore);
  const none = { zeta: 0, low: 0, high: 0, meanLow: 0, meanHigh: 0, outside: [] };
  const joint = joints ? jointLoss(pipe, re, joints) : none;

  const dynamic = (water.density * velocity ** 2) / 2;
  const paPerMetre = water.density * LIMITS.gravity;
  const friction = ((factor * line.length) / bore) * dynamic;
  const pressures = { friction, static: line.staticHead * paPerMetre };
  for (const [limit, zeta] of [["", joint.zeta], ["_low", joint.meanLow], ["_high", joint.meanHigh]]) {
    pressures[`joints${limit}`] = joints * zeta * dynamic;
    pressures[`total${limit}`] = friction + joints * zeta * dynamic + pressures.static;
  }
  const losses = {
    ...water,
    d_mm: pipe.bore,
    velocity_m_s: velocity,
    re,
    friction_factor: factor,
    joints,
    zeta: joint.zeta,
    low: joint.low,
    high: joint.high,
    outside: joint.outside,
    joints_share: pressures.joints / (friction + pressures.joints),
    equivalent_length_m: (joints * joint.zeta * bore) / factor,
  };
  for (const [name, pressure] of Object.entries(pressures)) {
    losses[`${name}_pa`] = pressure;
    losses[`${name}_m`] = pressure / paPerMetre;
  }
  return losses;
}

/** Find the C and the roughness of a plain pipe that loses as much. Only turbulent flow has them. */
function plainPipe(losses) {
  if (losses.re < LIMITS.turbulentRe) return {};
  const factor = (jointsPa) => losses.friction_factor * (1 + jointsPa / losses.friction_pa);
  const c = (jointsPa) => cFactor(factor(jointsPa), losses.d_mm / 1e3, losses.velocity_m_s);
  const roughness = (jointsPa) => {
    const relative = roughnessForFactor(losses.re, factor(jointsPa));
    return relative === null ? null : relative * losses.d_mm;
  };
  return {
    effective_c: c(losses.joints_pa),
    effective_c_low: c(losses.joints_high_pa),
    effective_c_high: c(losses.joints_low_pa),
    effective_roughness_mm: roughness(losses.joints_pa),
    effective_roughness_low_mm: roughness(losses.joints_low_pa),
    effective_roughness_high_mm: roughness(losses.joints_high_pa),
  };
}

/** Price the pumping that the beads cause, from P = Δp Q / η, discounted over the years. */
function debeading(line, losses, { price, hours, efficiency, years, discount }) {
  if (!line.joints) return {};
  const power = (losses.joints_pa * line.flow) / 1e3 / efficiency;
  const energy = { power_w: power, energy_kwh_per_year: (power * hours) / 1e3 };
  if (price === null) return energy;
  const annuity = discount ? -Math.expm1(-years * Math.log1p(discount)) / discount : years;
  const yearly = energy.energy_kwh_per_year * price;
  const perJoint = (yearly * annuity) / line.joints;
  return {
    ...energy,
    cost_per_year: yearly,
    present_cost: yearly * annuity,
    break_even_per_joint: perJoint,
    break_even_low: (perJoint * losses.joints_low_pa) / losses.joints_pa,
    break_even_high: (perJoint * losses.joints_high_pa) / losses.joints_pa,
  };
}

/** Calculate every result of a question that has a line. */
function resultsOf({ line, pumping }) {
  const losses = lineLosses(line);
  return { ...losses, ...plainPipe(losses), ...(pumping && debeading(line, losses, pumping)) };
}
