-- The other systems. Each measurement is nil where its system is not installed.
local measure = require("bench.harness.measure")

local peers = {}

--- A distribution's packages belong to its own Python, which need not be the first on the path.
---@param probe string Python that prints a version
---@return string? version
---@return string? python
local function find_in_python(probe)
  for _, python in ipairs { "python3", "/usr/bin/python3" } do
    local version = measure.ask { python, "-c", probe }
    if version then
      return version, python
    end
  end
end

local cadabra_version, cadabra_python =
  find_in_python("import cadabra2; print(cadabra2.__cdbkernel__.version)")
local sympy_version, sympy_python = find_in_python("import sympy; print(sympy.__version__)")

peers.versions = {
  FORM = (measure.ask { "form", "-v" } or ""):match("%d[%d.]*"),
  Cadabra = cadabra_version,
  SymPy = sympy_version,
  Maxima = (measure.ask { "maxima", "--version" } or ""):match("%d[%d.]*"),
  nauty = measure.ask { "pkg-config", "--modversion", "nauty" },
}

--- FORM's timer counts milliseconds, so a job of only a few has no `work`.
---@param ... string its options and its program
---@return Figures
local function form(...)
  local figures = measure.best { "form", "-q", "-t", measure.folder, ... }
  figures.work = figures.milliseconds >= 5 and figures.milliseconds / 1000 or nil
  return figures
end

---@param tensor string
---@param order integer
---@return Figures?
function peers.form_curvature(tensor, order)
  if peers.versions.FORM then
    local program = measure.folder .. "/curvature.frm"
    measure.output { "python3", "-B", "bench/peers/form_curvature.py", tensor, order, program }
    return form(program)
  end
end

---@param rule "leibniz"|"chain"
---@return Figures?
function peers.form_rule(rule, fields, order)
  if peers.versions.FORM then
    return form(
      "-D",
      "RULE=" .. rule,
      "-D",
      "M=" .. fields,
      "-D",
      "N=" .. order,
      "bench/peers/rules.frm"
    )
  end
end

---@param ... string|integer
---@return Figures?
local function cadabra(...)
  return cadabra_python
    and measure.best { cadabra_python, "-B", "bench/peers/cadabra_driver.py", ... }
end

--- Two benchmarks of one run share the minutes that order 10 takes.
local cadabra_orders = {}

---@param order integer
---@return Figures?
function peers.cadabra_riemann(order)
  cadabra_orders[order] = cadabra_orders[order] or cadabra("riemann", order)
  return cadabra_orders[order]
end

---@param path string see bench/harness/terms.lua
---@return Figures?
function peers.cadabra_terms(path, count)
  return cadabra("terms", path, count)
end

--- The faster of `meld` alone and of `meld` after `canonicalise`.
---@param path string see bench/harness/terms.lua
---@param seconds number of CPU time, after which it is stopped and has no `terms`
---@return Figures?
function peers.cadabra_meld(path, seconds)
  local alone = cadabra("meld", path, seconds)
  local prepared = cadabra("meld", path, seconds, "--canonical-first")
  return alone and (alone.work < prepared.work and alone or prepared)
end

---@param algorithm "nauty"|"traces"
---@param path string see bench/harness/terms.lua
---@return Figures?
function peers.label(algorithm, path)
  if peers.versions.nauty then
    local driver = measure.compile("bench/peers/label.c", "$(pkg-config --cflags --libs nauty)")
    return measure.best({ driver, algorithm, path }, 3)
  end
end

---@param script string the name of a file of jobs in bench/, such as "components"
---@param job string
---@return Figures?
function peers.maxima_job(script, job)
  local program = ('job: "%s"$ batchload("bench/peers/%s.mac")$'):format(job, script)
  return peers.versions.Maxima
    and measure.best { "maxima", "--very-quiet", "--batch-string", program }
end

---@param script string the same
---@param job string
---@return Figures?
function peers.sympy_job(script, job)
  return sympy_python
    and measure.best { sympy_python, "-B", ("bench/peers/sympy_%s.py"):format(script), job }
end

return peers
