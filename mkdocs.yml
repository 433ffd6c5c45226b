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
  - How to:
      - Tutorial: docs/tutorial.md
      - Design:
          - Calculate in a browser: docs/calculator-guide.md
          - Look up ζ for a size: docs/look-up.md
          - Size a liquid line: docs/pipelines.md
          - Size a gas main: docs/gas.md
          - Add joints to EPANET: docs/epanet.md
          - Use an effective C: docs/effective-c.md
          - Use Python: docs/python.md
      - Measure:
          - Plan a test: docs/test-plan.md
          - Test a weld on a rig: docs/lab.md
          - Test a built line: docs/line-tests.md
          - Use your measurements: docs/evidence.md
          - From readings to a data sheet: docs/campaign.md
          - Trace a bead: docs/traces.md
      - Run CFD:
          - Install OpenFOAM: docs/openfoam.md
          - Run a study: docs/batches.md
          - Run on a cluster: docs/cluster.md
          - Solve real beads: docs/shapes.md
          - Solve a misaligned joint: docs/misalignment.md
          - Use several cores in 3-D: docs/cores.md
          - Read the report: docs/report.md
          - Troubleshoot: docs/troubleshooting.md
  - Reference:
      - Glossary: docs/glossary.md
      - Commands: docs/commands.md
      - Python API: docs/api.md
      - Pipes and lines:
          - ζ for SDR 11 and 17: docs/size-tables.md
          - Pipe sizes and their beads: docs/sizes.md
          - Lines and fittings: docs/lines.md
          - Friction laws: docs/friction.md
          - Units: docs/units.md
      - Files:
          - Tables and YAML: docs/files.md
          - Columns: docs/columns.md
          - Screening: docs/screening.md
          - Logs: docs/logs.md
          - Study files: docs/studies.md
          - Results folders: docs/results.md
      - Examples:
          - Pipelines: examples/pipeline/README.md
          - Rig tests: examples/lab/README.md
          - Studies: examples/studies/README.md
          - A campaign: examples/campaign/README.md
          - A Snakemake module: examples/module/README.md
  - Method:
      - Validation: docs/validation.md
      - Sources: docs/sources.md
      - The CFD:
          - Method and verification: docs/cfd.md
          - 3-D joints: docs/misalignment-method.md
          - Against the literature: docs/literature.md
          - The workflow: docs/workflow.md
          - Speed: docs/speed.md
      - From CFD to a design value:
          - The correlation: docs/correlation.md
          - The 90 % interval: docs/uncertainty.md
          - The error model: docs/error-model.md
          - Checks of the interval: docs/interval-checks.md
          - Gas flow: docs/gas-method.md
      - Measurements:
          - Reducing a rig test: docs/lab-method.md
          - Reducing a line test: docs/line-test-method.md
          - Preparing a trace: docs/trace-method.md
  - Calculator: docs/calculator.html
  - Contributing: CONTRIBUTING.md
