# Completion for bash, and for zsh after "autoload -U bashcompinit; bashcompinit". Source this file.
# Commands, flags and methods come from the program itself.
_mescore() {
  local word=${COMP_WORDS[COMP_CWORD]} choices=
  case ${COMP_WORDS[COMP_CWORD - 1]} in
    --method) choices="auto $("$1" solvers --format csv | tail -n +2 | cut -d , -f 1)" ;;
    --family) choices="binomial poisson gaussian gamma" ;;
    --link) choices="logit probit cloglog cauchit log identity inverse" ;;
    --format) choices="text json csv" ;;
    --ci) choices="profile wald none" ;;
    *) if [ "$COMP_CWORD" = 1 ]; then
         choices=$("$1" --help | sed -n '/^Commands:/,/^$/s/^  \([a-z][a-z]*\).*/\1/p')
       elif [[ $word == -* ]]; then
         choices=$("$1" "${COMP_WORDS[1]}" --help | grep -o -e '--[a-z][a-z-]*' | sort -u)
       fi ;;
  esac
  # shellcheck disable=SC2207
  COMPREPLY=($(compgen -W "$choices" -- "$word"))
}
complete -o default -F _mescore mescore ./mescore
