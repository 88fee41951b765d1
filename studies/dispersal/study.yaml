# Dispersal rates between stocks of North Pacific minke whales, from the differentiation of their mitochondrial DNA.
# A replicate repeats the whole analysis, so the spread over replicates is Monte Carlo error and nothing else.
format: 1
name: dispersal
title: Dispersal of North Pacific minke whales, estimated from Fst
model: dispersal
seed: 1
replicates: 5

notes:
  assumptions:
    - The low, best and high rates are those at which 95%, 50% and 5% of simulated Fst exceed the observed.
    - The source leaves out its life cycle and its estimator.
      Ours are overlapping generations, mutation at birth and Weir and Cockerham's theta.
    - For trial C-17 the source prints two values of each Fst. These are the ones that stand beside its estimates.
  credits:
    - "Method and data: B. L. Taylor and K. Martien, Adjunct 3 to the North Pacific minke whale trial specifications
      of the International Whaling Commission, J. Cetacean Res. Manage. 6 (Suppl.), 2004."

settings:
  generation_time: 20
  haplotype: {base_pairs: 40, mutation_rate: 0.00004}
  fst: weir_cockerham
  sampling: {burn_in: 30000, every: 100, samples: 200}
  rates: [0.00001, 0.00002, 0.00005, 0.0001, 0.0002, 0.0005, 0.001, 0.002, 0.005, 0.01, 0.02, 0.03]

trials:
  A:
    description: Baseline A
    stocks:
      O: {females: 8807, sample: 361}
      W: {females: 2309, sample: 100}
    pairs:
      O-W: {stocks: [O, W], fst: 0.0179}
  C:
    description: Baseline C
    stocks:
      OW: {females: 3400, sample: 165}
      OE: {females: 1600, sample: 168}
      W: {females: 5165, sample: 175}
    pairs:
      OW-OE: {stocks: [OW, OE], fst: 0.0018}
      OE-W: {stocks: [OE, W], fst: 0.0061}
  C-17:
    description: Baseline C, sensitivity trial 17
    stocks:
      OW: {females: 4218, sample: 234}
      OE: {females: 276, sample: 79}
      W: {females: 5130, sample: 203}
    pairs:
      OW-OE: {stocks: [OW, OE], fst: 0.00094}
      OE-W: {stocks: [OE, W], fst: 0.00437}
  C-19:
    description: Baseline C, sensitivity trial 19
    stocks:
      OW: {females: 3557, sample: 165}
      OE: {females: 3731, sample: 251}
      W: {females: 2548, sample: 86}
    pairs:
      OW-OE: {stocks: [OW, OE], fst: 0.0006}
      OE-W: {stocks: [OE, W], fst: 0.0152}

variants:
  coalescent: {simulation: coalescent, description: Traces the sampled females' ancestry backwards}
  forward: {simulation: forward, on_request: true, description: Follows every female through every year; far slower}
