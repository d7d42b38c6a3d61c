site_name: heatsheet
use_directory_urls: false
hooks: [tools/site.py]
theme:
  name: material
  font: false
  features: [navigation.sections, content.code.copy]
markdown_extensions: [tables, pymdownx.superfences]
validation:
  anchors: warn
not_in_nav: /functions/
nav:
  - index.md
  - Learn: [tutorial.md, inicio.md, workbooks.md]
  - Install: [excel.md, lite.md, libreoffice.md, upgrading.md]
  - Guides:
      [guides/line.md, guides/tank.md, guides/exchanger.md, guides/wall.md, guides/bridge.md, guides/network.md, guides/batch.md]
  - Reference: [functions.md, symbols.md, rules.md, working.md, unknowns.md, layers.md, properties.md, batch.md]
  - In depth: [methods.md, limits.md, performance.md, formats.md, architecture.md, extending.md, releasing.md]
