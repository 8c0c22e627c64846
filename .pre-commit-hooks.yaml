# Any new file can be a leak, so the hooks look at the whole project and not at the staged ignore files alone.
- id: ignorelens
  name: IgnoreLens
  description: Finds mistakes in ignore files, secrets that leak, and needed files that are left out.
  entry: ignorelens check
  language: node
  pass_filenames: false
  always_run: true
- id: ignorelens-fix
  name: IgnoreLens (fix)
  description: Makes the repairs that have one reading and do no harm, and reports the rest.
  entry: ignorelens check --fix
  language: node
  pass_filenames: false
  always_run: true
