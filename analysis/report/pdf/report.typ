// The report's layout. Its text comes from content.json as plain strings.
#let report = json("content.json")
#let navy = rgb("12395B")
#let quiet = rgb("5B6675")
#let rule = 0.4pt + rgb("C9D0D9")
#let grades = (good: rgb("D6EAF8"), fair: rgb("FFF2CC"), poor: rgb("F8CFB8"))
#let short(words, most) = if words.clusters().len() > most { words.clusters().slice(0, most).join() + "…" } else { words }

#set document(title: report.title, author: report.author)
#set text(font: "Libertinus Serif", size: 10pt, fill: rgb("22272E"), hyphenate: false)
#set page(paper: report.paper, margin: (x: 51pt, top: 58pt, bottom: 52pt))
#set par(leading: 0.55em)
#set block(spacing: 9pt)
#show heading: set text(fill: navy)
#show heading.where(level: 1): set text(size: 15pt)
#show heading.where(level: 1): set block(above: 18pt, below: 9pt)
#show heading.where(level: 2): set text(size: 11.5pt)
#show heading.where(level: 2): set block(above: 13pt, below: 7pt)

#let caption(words) = text(size: 8.5pt, {
  let (number, ..rest) = words.split(". ")
  strong(number + ". ") + rest.join(". ")
})

#let tabled(own) = block(breakable: own.rows.len() > 12, width: 100%, above: 13pt, {
  block(sticky: true, below: 4pt, caption(own.title))
  set text(size: own.size * 1pt)
  set par(leading: 0.35em)
  table(
    columns: own.widths.map(each => each * 1pt),
    inset: (x, y) => (left: if x > 0 and own.left.at(x) { 7pt } else { 3.5pt }, right: if x > 0 and own.left.at(x) { 0pt } else { 3.5pt }, y: 2.7pt),
    align: (x, y) => (if own.left.at(x) { left } else { right }) + horizon,
    stroke: (x, y) => (bottom: rule),
    fill: (x, y) => if y == 0 { navy } else { grades.at(own.grades.at(str(y - 1) + "," + str(x), default: ""), default: none) },
    table.header(..own.head.map(each => text(fill: white, each))),
    ..own.rows.flatten(),
  )
  if own.note != "" { block(above: 4pt, text(size: 8pt, fill: quiet, own.note)) }
})

#let shown(own) = if own.kind == "table" { tabled(own) } else if own.kind == "figures" {
  block(breakable: false, above: 11pt, {
    grid(columns: (1fr,) * own.across, gutter: (6pt,), ..own.drawings.map(each => image(bytes(each), format: "svg", width: 100%)))
    block(above: 2pt, caption(own.caption))
  })
} else if own.kind == "notes" {
  set text(size: 8.5pt)
  block(sticky: true, below: 4pt, strong(own.title))
  list(spacing: 4pt, ..own.lines)
} else { par(own.text) }

// Shrinks a little rather than spill onto a second page.
#let on-one-page(body) = layout(size => {
  let share = (size.height - 60pt) / measure(block(width: size.width, body)).height
  if share >= 1 or share < 0.7 { body } else {
    scale(share * 100%, reflow: true, block(width: size.width, breakable: false, body))
  }
})

// The cover.
#if report.has_logo { image("logo.png", height: 64pt, width: 220pt, fit: "contain") }
#if report.basin != "" { block(text(size: 13pt, fill: quiet, report.basin)) }
#v(1fr)
#block(text(size: 28pt, weight: "bold", fill: navy, report.title))
#line(length: 100%, stroke: 1.2pt + navy)
#text(size: 11pt, fill: quiet, report.standing)
#v(22pt)
#text(size: 12pt, grid(columns: (110pt, 1fr), row-gutter: 10pt, ..report.particulars.map(((title, words)) => (text(fill: quiet, title), words)).flatten()))
#v(2fr)

#set page(
  header: context {
    set text(size: 8pt, fill: quiet)
    let begun = query(heading.where(level: 1)).filter(each => each.location().page() <= here().page())
    let earlier = begun.filter(each => each.location().page() < here().page() or each.location().position().y < 90pt)
    [#short(report.title, 60) #h(1fr) #if earlier.len() > 0 { earlier.last().body }]
    v(-4pt)
    line(length: 100%, stroke: rule)
  },
  footer: context text(size: 8pt, fill: quiet)[#short(report.number, 30) #h(1fr) #report.standing #h(1fr) Page #counter(page).display() of #counter(page).final().first()],
)

#let has-runs = false
#for sheet in report.sheets {
  if sheet.role == "summary" {
    heading(sheet.title)
  } else if sheet.role == "run" {
    pagebreak(weak: true)
    if not has-runs { heading[Appendix: the runs] }
    has-runs = true
    heading(level: 2, outlined: false, bookmarked: true, sheet.title)
  } else if sheet.role in ("appendix", "data") {
    if sheet.role == "appendix" and has-runs { pagebreak(weak: true) }
    heading("Appendix: " + lower(sheet.title.first()) + sheet.title.slice(1))
  } else {
    heading(level: if sheet.role == "chapter" { 1 } else { 2 }, numbering: "1.1", sheet.title)
  }
  let body = sheet.blocks.map(shown).join()
  if sheet.role in ("summary", "run") { on-one-page(body) } else { body }
  if sheet.role == "summary" {
    pagebreak()
    outline(title: [Contents], depth: 2)
  }
}
