format: 1
name: seals
title: Harvest rates for a made-up stock of seals
model: surplus-production
seed: 1
replicates: 100

notes:
  synthetic:
    - The stock, its catches and its estimates are made up. They describe no real population.

settings:
  years: {first: 1990, management: 2025, projected: 50}
  catches: catches.csv
  abundance: {file: estimates.csv, where: {series: survey}}
  indices:
    pups: {file: estimates.csv, where: {series: pups}}
  surveys: {every: 5, cv: 0.2}

trials:
  fitted: {description: The rate of increase is fitted}
  slow: {description: The stock grows by 5% a year at most, r: 0.05}

variants:
  V0: {description: No catch, harvest_rate: 0}
  low: {description: 2% of the latest estimate, harvest_rate: 0.02}
  high: {description: 5% of the latest estimate, harvest_rate: 0.05}
