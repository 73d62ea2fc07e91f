// Each script hands the line to `kvagg --complete` as text and shows the reply, so none can fall behind the flags.
// No script evaluates the line or the reply: a column's name is data.
import type { Shell } from '../../engine/options/settings';

const bash = `# kvagg completion. In ~/.bashrc: eval "$(kvagg --completion bash)"
_kvagg() {
  local kind ending
  COMPREPLY=()
  {
    IFS= read -r kind
    while IFS= read -r ending; do COMPREPLY+=("$2$ending"); done
  } < <(command kvagg --complete bash "\${COMP_LINE:0:COMP_POINT}" "$COMP_LINE" 2>/dev/null </dev/null)
  case $kind in
    file) compopt -o default 2>/dev/null ;;
    folder) compopt -o dirnames 2>/dev/null ;;
  esac
  return 0
}
# Bash 3.2 has no compopt, so there files are offered wherever nothing else is.
if type compopt >/dev/null 2>&1; then complete -F _kvagg kvagg; else complete -o default -F _kvagg kvagg; fi
`;

const zsh = `#compdef kvagg
# In ~/.zshrc, after compinit: eval "$(kvagg --completion zsh)"
_kvagg() {
  local -a lines
  lines=("\${(@f)$(command kvagg --complete zsh "\${(j: :)words[1,CURRENT]}" "\${(j: :)words}" 2>/dev/null </dev/null)}")
  local kind=$lines[1]
  shift lines
  case $kind in
    file) compset -P '--*='; _files ;;
    folder) compset -P '--*='; _files -/ ;;
    flag) _describe flag lines ;;
    *) compadd -a lines ;;
  esac
}
if [[ $funcstack[1] == _kvagg ]]; then _kvagg "$@"; else compdef _kvagg kvagg; fi
`;

const fish = `# kvagg completion. In ~/.config/fish/config.fish: kvagg --completion fish | source
function __kvagg_complete
    set -l before (commandline --current-process --cut-at-cursor | string collect)
    set -l whole (commandline --current-process | string collect)
    set -l lines (command kvagg --complete fish "$before" "$whole" 2>/dev/null </dev/null)
    switch "$lines[1]"
        case file
            __fish_complete_path (commandline --current-token)
        case folder
            __fish_complete_directories (commandline --current-token)
        case '*'
            string join -- \\n $lines[2..]
    end
end
complete --command kvagg --no-files --arguments '(__kvagg_complete)'
`;

export const SCRIPTS: Record<Shell, string> = { bash, zsh, fish };
