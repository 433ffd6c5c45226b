site_name: beadloss
site_description: Loss coefficients of the beads inside butt-fused PE and PP pipe
site_dir: build/site
# Links then end in .html, and the pages also open from a folder.
use_directory_urls: false
strict: true
validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn
exclude_docs: |
  /*.py
  /site/*.py
  __pycache__/
not_in_nav: /tests/

hooks: [docs/site/layout.py, docs/site/reference.py]
watch: [README.md, CONTRIBUTING.md]

theme:
  name: material
  # The theme would fetch its fonts from Google.
  font: false
  icon:
    logo: material/pipe
  palette:
    - {media: "(prefers-color-scheme: light)", scheme: default, primary: blue grey, accent: blue}
    - {media: "(prefers-color-scheme: dark)", scheme: slate, primary: blue grey, accent: blue}
  features:
    - content.code.copy
    - navigation.footer
    - navigation.sections
    - navigation.tabs
    - search.highlight
    - toc.integrate
extra_css: [docs/site/style.css]

markdown_extensions:
  - pymdownx.highlight
  - pymdownx.superfences
  - toc:
      permalink: true
      # The anchors that GitHub makes.
      slugify: !!python/object/apply:pymdownx.slugs.slugify {kwds: {case: lower}}

plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          paths: [.]
          options:
            docstring_style: numpy
            # A pydantic model's fields are in no signature. tests/test_package.py checks them.
            docstring_options: {warn_unknown_params: false}
            docstring_section_style: list
            extensions: [docs/site/docstrings.py]
            heading_level: 3
            members: false
            separate_signature: true
            show_bases: false
            show_labels: false
            show_overloads: false
            show_root_full_path: false
            show_root_heading: true
            show_source: false

nav:
  - Home: README.md
  - Run CFD:
      - Tutorial: docs/tutorial.md
      - Install OpenFOAM: docs/openfoam.md
      - Run a study: docs/batches.md
      - Study files: docs/studies.md
      - Solve real beads: docs/shapes.md
      - Solve a misaligned joint: docs/misalignment.md
      - The report and the results: docs/report.md
      - Take a case over: docs/take-over.md
      - Troubleshoot: docs/troubleshooting.md
  - Measure:
      - From readings to a data sheet: docs/campaign.md
      - Test a weld on a rig: docs/lab.md
      - Test a built line: docs/line-tests.md
      - Plan and use measurements: docs/evidence.md
      - Tables and YAML: docs/files.md
      - Logs: docs/logs.md
  - Design:
      - Look up ζ for a size: docs/look-up.md
      - Size a liquid line: docs/pipelines.md
      - Size a gas main: docs/gas.md
      - EPANET and effective C: docs/epanet.md
      - Calculate in a browser: docs/calculator-guide.md
  - Method:
      - Validation: docs/validation.md
      - The CFD: docs/cfd.md
      - The correlation: docs/correlation.md
      - The 90 % interval: docs/uncertainty.md
      - Checks of the interval: docs/interval-checks.md
      - The workflow: docs/workflow.md
      - Speed: docs/speed.md
      - Sources: docs/sources.md
  - Reference:
      - Glossary: docs/glossary.md
      - Commands and units: docs/commands.md
      - Python: docs/python.md
      - Examples:
          - Pipelines: examples/pipeline/README.md
          - Rig tests: examples/lab/README.md
          - Studies: examples/studies/README.md
          - A campaign: examples/campaign/README.md
          - A Snakemake module: examples/module/README.md
  - Calculator: docs/calculator.html
  - Contributing: CONTRIBUTING.md
