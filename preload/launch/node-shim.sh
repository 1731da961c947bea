#!/bin/bash -p
# Stands first on PATH as `node`, to see the arguments and NODE_OPTIONS that a shell really gives to Node. It then
# becomes the real Node. It needs bash, since dash drops variables with names such as `a.b`.
pubscope_shim=${0%/*}
PATH=${PATH//"$pubscope_shim:"/}
if [[ $(type -P node) -ef $0 ]]; then
  echo "pubscope: cannot find the real node, since PATH names $pubscope_shim in another way" >&2
  exit 127
fi
# Most commands are right as they are, and need not wait for a second Node.
if [[ $NODE_OPTIONS != *pubscope-preload* || "$NODE_OPTIONS $*" =~ permission|-(env|config)-file ]]; then
  eval "$(
    options=${NODE_OPTIONS+=$NODE_OPTIONS}
    unset "${!NODE_@}"
    node -- "$pubscope_shim/../cjs/pubscope-node-shim.js" "$options" "$@" </dev/null
  )"
fi
exec node "$@"
