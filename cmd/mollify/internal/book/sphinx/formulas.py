"""Typeset TeX as MathML, which browsers show with no script and nothing from the web."""

from html import escape, unescape
from itertools import pairwise
from xml.etree.ElementTree import Element, tostring

from docutils import nodes
from latex2mathml.converter import convert_to_element
from sphinx.application import Sphinx
from sphinx.writers.html5 import HTML5Translator

OPERATOR_NAMES = {
    "sin",
    "cos",
    "tan",
    "sinh",
    "cosh",
    "tanh",
    "arccos",
    "arcsin",
    "arctan",
    "exp",
    "ln",
    "log",
}
BEFORE_A_SIGN = set("([{⟨,=<>≤≥≈→")
UPRIGHT = set("ΓΔΘΛΞΠΣΥΦΨΩ∇")
BARS_AND_BRACKETS = set("|‖()[]{}⟨⟩⌊⌋⌈⌉/")


def mathml(tex: str, display: str = "inline") -> str:
    """Return a formula's MathML, or its source as code if it cannot be read."""
    source = tex.replace("{aligned}", "{align*}")
    try:
        formula = convert_to_element(source, display=display)
    except Exception:  # the converter's errors have no common class
        return f"<code>{escape(tex)}</code>"
    for element in formula.iter():
        element.text = unescape(element.text or "")  # it writes references, which would be escaped twice
    for element in formula.iter():
        as_tex_would(element)
    return tostring(formula, encoding="unicode", short_empty_elements=False)


def as_tex_would(element: Element) -> None:
    """Mend what MathML's defaults would space or size otherwise than TeX does."""
    text = element.text or ""
    if element.tag == "mo" and text in BARS_AND_BRACKETS:
        element.set("lspace", "0")
        element.set("rspace", "0")
        if "fence" not in element.attrib and "minsize" not in element.attrib:
            element.set("stretchy", "false")
    if element.tag == "mi" and text in OPERATOR_NAMES:
        element.set("class", "operator")
    if element.tag == "mi" and text in UPRIGHT:
        element.set("mathvariant", "normal")
    if element.tag == "mrow":
        for before, sign in pairwise(element):
            if sign.text in ("−", "+", "±") and before.tag == "mo" and before.text in BEFORE_A_SIGN:
                sign.set("form", "prefix")
    if element.tag in ("msub", "msup", "msubsup") and len(element) and "minsize" in element[0].attrib:
        # Chromium misplaces a \big bracket that carries a script, unless it has company.
        row = Element("mrow")
        row.extend([element[0], Element("mi")])
        element[0] = row
    if element.tag == "munder" and len(element) == 2 and element[1].text == "⏟":
        # Chromium at times paints only part of a wide brace, so a border stands for it.
        element.tag = "mrow"
        element.set("class", "braced")
        del element[1]
    if element.tag == "msup" and len(element) == 2 and element[1].text in ("′", "″", "‴"):
        element.tag = "mrow"  # a prime is drawn raised already
        element[1].attrib.update(lspace="0", rspace="0")


def visit_inline(writer: HTML5Translator, node: nodes.math) -> None:
    """Write a formula within a line."""
    writer.body.append(mathml(node.astext()))
    raise nodes.SkipNode


def visit_block(writer: HTML5Translator, node: nodes.math_block) -> None:
    """Write a formula on a line of its own."""
    writer.body.append(f'<div class="formula">{mathml(node.astext(), "block")}</div>')
    raise nodes.SkipNode


def setup(app: Sphinx) -> None:
    """Register with Sphinx."""
    app.add_html_math_renderer("mathml", (visit_inline, None), (visit_block, None))
