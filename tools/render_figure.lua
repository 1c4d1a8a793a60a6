-- Typesets the second perturbation of the Einstein tensor, for the README. Run from the root:
--
--   tools/setup.sh figures && build/luapert tools/render_figure.lua
local folder = require("spec.support.folder")
local process = require("spec.support.process")
local _ENV = require("luapert").session()

DefManifold("M", 4, "a b c d e f")
DefMetric(-1, "g", { -a, -b }, "CD")
DefMetricPerturbation(g, "h", "eps")

local left = Perturbation(EinsteinCD(-a, -b), 2)
local right = left:ExpandPerturbation():ContractMetric():ToCanonical()

local page = [[
\documentclass{article}
\usepackage{amsmath,color}
\pagestyle{empty}
\setlength{\textwidth}{20cm}
\begin{document}
\begin{align*}
%s = %s
\end{align*}
\end{document}
]]

local scratch <close> = folder.temporary()
scratch:write(
  "figure.tex",
  page:format(
    TeXForm(left, { Colour = true }),
    TeXForm(right, { Colour = true, Width = 80, Boxes = false })
  )
)

---@param words string[]
---@param options ProcessOptions?
local function run(words, options)
  local result = process.run(words, options)
  assert(result.status == 0, result.stdout .. result.stderr)
end

run({ "latex", "-interaction=nonstopmode", "figure.tex" }, { cwd = scratch.path })
local picture = "docs/images/einstein2.png"
run { "dvipng", "-D", "200", "-T", "tight", "-o", picture, scratch:file("figure.dvi") }
