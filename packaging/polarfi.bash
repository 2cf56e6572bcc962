# shellcheck shell=bash
# Bash completion for polarfi. Commands and options come from its own help.
_polarfi() {
  local current=${COMP_WORDS[COMP_CWORD]} program=${COMP_WORDS[0]} command=${COMP_WORDS[1]} words=
  case ${COMP_WORDS[COMP_CWORD - 1]} in
    --scheme) words='ideal dup triple tmr' ;;
    --channel) words='bec awgn bsc' ;;
    --list) words='1 2 4 8' ;;
    --crc) words='none 6 11 16 24c' ;;
    --nr) words='bch dci uci' ;;
    --guard) words='none control full' ;;
    --schedule) words='skip full fast' ;;
    --format) words='table csv json' ;;
    --target) words='asic ice40 xilinx' ;;
    --llr-format) words='int8 int16 float32 float64 hex unsigned' ;;
    --stimulus) words='random rare' ;;
    --fail-on) words='latent flagged silent hang lasting harmful' ;;
    --reference) words='model clean' ;;
    --stuck-at) words='0 1' ;;
    --bit-order) words='natural reversed' ;;
    --kernel) words='auto portable avx2 avx512' ;;
    --engine) if [[ $command == decode ]]; then words='model rtl'; else words='fast model rare'; fi ;;
    --code-format | --to) words='info-mask frozen-mask info-list frozen-list best-first worst-first aff3ct readmemh' ;;
    *)
      if ((COMP_CWORD == 1)); then
        words="$("$program" --help | sed -n '/^Commands/,/^$/s/^  \([a-z]*\) .*/\1/p') --help --version"
      elif [[ $current == -* ]]; then
        words=$("$program" "$command" --help 2>/dev/null | sed -n 's/^  \(-., \|    \)\(--[a-z0-9-]*\).*/\2/p')
      fi
      ;;
  esac
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$current")
}
complete -o default -F _polarfi polarfi
