-- FullSimplification beside Cadabra's meld, on sums of random contractions of Riemann tensors.
local measure = require("bench.harness.measure")
local peers = require("bench.harness.peers")
local report = require("bench.harness.report")
local terms = require("bench.harness.terms")

local TERMS = 100
local CADABRA_SECONDS = measure.quick and 1 or 5

return function()
  local rows = { { "Factors", "Terms", "Left", "LuaPert", "Left by `meld`", "Cadabra", "Lead" } }
  for factors = 2, 5 do
    local path = terms.random_riemanns(factors, TERMS)
    local ours = measure.engine("meld", path)
    local cadabra = peers.cadabra_meld(path, CADABRA_SECONDS) or {}
    local bound = cadabra.work and not cadabra.terms and "> " or ""
    rows[#rows + 1] = {
      factors,
      TERMS,
      report.count(ours.terms),
      report.time(ours.work),
      cadabra.terms or report.time(nil),
      bound .. report.time(cadabra.work),
      bound .. report.ratio(cadabra.work, ours.work),
    }
  end
  return rows
end
