// Sets the document in document.json. Its strings are only ever shown, never evaluated.
#let data = json("document.json")
#let (accent, ink, muted, rule, shade) = data.colours.map(rgb)
#let hairline = 0.5pt + rule
#let alignments = (left: left, center: center, right: right)

// An empty box lets a long word break, and adds no character to it.
#let words(value) = if type(value) == str { value } else {
  value.map(piece => if type(piece) == str { piece } else { box(piece.first()) }).join(box())
}

#let styles = (
  plain: body => body,
  bold: text.with(weight: 600),
  italic: text.with(style: "italic"),
  code: text.with(font: "DejaVu Sans Mono", size: 0.86em),
  small: text.with(size: 0.92em, fill: muted),
)
#for (tone, (colour, ground)) in data.tones {
  styles.insert(tone, body => h(2pt) + highlight(
    fill: rgb(ground), extent: 2pt, radius: 2pt, top-edge: 0.92em, bottom-edge: -0.27em,
    text(weight: 600, fill: rgb(colour), body),
  ) + h(2pt))
}

#let rich(value) = if type(value) == str { value } else {
  value.map(line => for (style, value) in line { styles.at(style)(words(value)) }).join(parbreak())
}
#let picture(it) = image(it.file, width: it.width * 1pt)
#let caption(value) = text(size: 9pt, fill: muted, words(value))

#let show-table(it) = block(breakable: not it.whole, above: 1.1em, below: 1.4em, {
  if it.caption != "" { block(sticky: true, below: 0.6em, caption(it.caption)) }
  set text(size: 8.5pt)
  set par(leading: 0.5em, spacing: 0.8em)
  set table.cell(breakable: false)
  table(
    columns: it.widths.map(width => width * 1fr),
    align: it.aligns.map(name => alignments.at(name)),
    inset: (x: 4.5pt, y: if it.form { 10pt } else { 5pt }),
    stroke: if it.form { hairline } else { (x: none, y: hairline) },
    table.header(..it.header.map(title => table.cell(
      fill: accent, inset: (x: 4.5pt, y: 5.5pt), text(fill: white, weight: 600, words(title)),
    ))),
    ..for (tall, cells) in it.rows {
      if tall { cells.map(cell => table.cell(breakable: true, rich(cell))) } else { cells.map(rich) }
    },
  )
})

#let show-fields(it) = block(breakable: not it.whole, above: 1.1em, below: 1.4em, {
  set text(size: 9.5pt)
  set par(leading: 0.5em, spacing: 0.8em)
  table(
    columns: (118pt, 1fr),
    inset: (x: 6pt, y: 5.5pt),
    stroke: (x: none, y: hairline),
    fill: (shade, none),
    ..for (name, value) in it.pairs {
      (text(weight: 600, words(name)), if value == "" { v(15pt) } else { rich(value) })
    },
  )
})

#let show-listing(it) = block(breakable: not it.whole, fill: shade, inset: 8pt, width: 100%, {
  set text(font: "DejaVu Sans Mono", size: 7.8pt)
  set par(spacing: 0.65em, hanging-indent: 2.4em)
  for (indent, line) in it.lines { pad(left: calc.min(indent, 24) * 0.6em, par(words(line) + " ")) }
})

#let blocks = (
  heading: it => if it.new-page { pagebreak(weak: true) } + heading(
    level: it.level,
    numbering: if it.number != "" { (..) => it.number },
    outlined: it.number != "",
    words(it.text),
  ),
  paragraphs: it => block(width: calc.min(data.page.at(0) - 2 * data.margin, 580) * 1pt, rich(it.text)),
  note: it => block(fill: shade, stroke: (left: 2pt + accent), inset: 9pt, width: 100%, rich(it.text)),
  listing: show-listing,
  items: it => (if it.numbered { enum } else { list })(spacing: 0.8em, ..it.items.map(it => [#rich(it)])),
  table: show-table,
  fields: show-fields,
  figure: it => block(breakable: false, width: 100%, above: 1.4em, below: 1.6em, align(center, {
    picture(it.image)
    block(above: 0.6em, caption(it.caption))
  })),
  blank: it => for _ in range(it.lines) {
    block(width: 100%, height: 22pt, spacing: 0pt, stroke: (bottom: hairline))
  },
)

#set document(title: data.title, date: none)
#set text(font: ("Source Sans Pro", "DejaVu Sans"), size: 10pt, fill: ink, hyphenate: false, ligatures: false)
#set par(leading: 0.58em, spacing: 1em, linebreaks: "simple")
#set page(width: data.page.at(0) * 1pt, height: data.page.at(1) * 1pt, margin: (x: data.margin * 1pt, y: 62pt))

#show heading: it => block(sticky: true, above: (22pt, 17pt, 14pt).at(it.level - 1), below: 9pt, {
  set text(size: (14.5pt, 11.5pt, 10pt).at(it.level - 1), weight: 600, fill: accent)
  if it.numbering != none { text(weight: 400, fill: muted, (it.numbering)()) + h(0.7em) }
  it.body
})
#show outline.entry: set block(above: 0.7em)
#set outline.entry(fill: text(fill: rule, repeat(gap: 0.25em)[.]))

#page({
  let cover = data.cover
  grid(
    columns: (1fr, auto), align: horizon, gutter: 12pt,
    text(size: 12pt, weight: 600, fill: muted, words(cover.organization)),
    if cover.logo != none { picture(cover.logo) },
  )
  v(2fr)
  block(text(size: 15pt, fill: muted, words(cover.project)))
  block(above: 16pt, text(size: 31pt, weight: 600, fill: accent, words(cover.title)))
  if cover.subtitle != "" { block(above: 18pt, text(size: 17pt, words(cover.subtitle))) }
  block(above: 22pt, line(length: 72pt, stroke: 2.5pt + accent))
  v(3fr)
  show-fields(cover.facts)
  if cover.signatures != none { show-table(cover.signatures) }
})

#set page(
  header: text(size: 8pt, fill: muted, data.header.map(words).join(h(1fr))),
  footer: text(size: 8pt, fill: muted, {
    words(data.footer)
    h(1fr)
    context [Page #here().page() of #counter(page).final().first()]
  }),
)

#if data.contents > 0 {
  heading(outlined: false)[Contents]
  outline(title: none, depth: 2)
  // A short list shares its page with the text.
  if data.contents > 14 { pagebreak() } else { v(10pt) }
}

#for it in data.blocks { blocks.at(it.at("is"))(it) }
