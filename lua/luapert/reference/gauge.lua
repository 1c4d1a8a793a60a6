return {
  title = "Orders and gauge",
  entries = {
    {
      name = "Perturbed",
      params = {
        { "x", "Expression" },
        { "n", "integer|integer[]" },
        { "parameter?", "Expression|Expression[]" },
      },
      returns = "Expression",
      text = [[
The sum of εᵏ Δᵏ[x]/k! for k from 0 to `n`. The constant ε is that of `DefMetricPerturbation`. Give
one yourself if the session has none, or if its metrics name different ones. With a list of
parameters, `n` is a list too, and all orders up to each bound are kept.]],
      example = [[print(Perturbed(g(-a, -b), 2)) --> g_ab + ε h₁_ab + 1/2 ε² h₂_ab]],
    },
    {
      name = "PerturbationOrder",
      params = { { "x", "Expression" } },
      returns = "integer|Expression|table",
      text = [[
The perturbative order that all terms of `x` share; an error if they differ, or if a function holds
a perturbation. The label of a vector counts once `GaugeChange` has used that vector. Powers of ε do
not count. An order that is no integer, as under a root, comes back as an expression. With
several parameters the result is a list.]],
      example = [[print(PerturbationOrder(h(LI(2), a, -a) * Perturbation(w(b)))) --> 3]],
    },
    {
      name = "GaugeChange",
      params = { { "x", "Expression" }, { "generator", "Tensor" } },
      returns = "Expression",
      text = [[
Replaces each perturbation in `x` by its value in another gauge. The generator ξ is a vector with
the slots `{ LI, a }`, and a perturbed tensor goes to exp(ε L₁) exp(ε² L₂/2!) … of it, where Lₖ is
the Lie derivative along `xi(LI(k), a)`. With several parameters, k is a list of orders, and the
n-th exponential holds all those whose total is n.

A named perturbation is transformed in its natural positions, and background metrics move its
indices. The perturbation of a connection gets the connection's inhomogeneous Lie derivative. Any
other `Perturbation` that holds `PD`, a Christoffel symbol or a perturbation is expanded first.

A truncation is not kept by a gauge change: beyond the order of `TruncatePerturbation`, change the
gauge before you truncate.]],
      example = [[print(GaugeChange(dphi(LI(1)), xi)) --> dφ₁ + ℒ_ξ₁ φ]],
    },
  },
}
