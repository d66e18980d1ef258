# The keys of the first release of the format, but for `base` and `slave-otp`. It must always open.
format: 1
name: shelf-label
description: Two chips on their side
controller: jd79686a
chips: 2
transpose: true
size: 20x32
source-offset: 8
gate-offset: 2
mirror: xy
film: bw
speed: 1.2
coldest: -5C
hottest: 40C
rest: 60s
rails-rise: 30ms
rails-fall: 10ms
external-sensor: false
refresh: 2s
fast-refresh: 500ms
otp: built-in
