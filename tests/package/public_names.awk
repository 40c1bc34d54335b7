# Prints each name that formatted headers declare in a namespace other than `detail`.
FNR == 1 { depth = 0; hidden = 0 }
/^namespace .*\{$/ { isHidden[++depth] = /detail/; hidden += isHidden[depth]; next }
/^\}( \/\/ namespace.*)?$/ && (/namespace/ || previous ~ /^class .*;$/) { hidden -= isHidden[depth--]; next }
{ previous = $0 }
depth == 0 || hidden || !/^[A-Za-z]/ || /^(template|using .*::[A-Za-z]+;|public|private|protected|static_assert|extern)/ { next }
{
    line = $0
    sub(/^SPHERMITE_[A-Z_]+ ?/, "", line)
    if (match(line, /^(struct|class|enum class|concept|using) [A-Za-z0-9]+/)) {
        name = substr(line, 1, RLENGTH)
    } else if (match(line, /[A-Za-z0-9:]+(\(| = |\{)/)) {
        name = substr(line, RSTART, RLENGTH)
        sub(/(\(| = |\{)$/, "", name)
    } else {
        next
    }
    sub(/.* /, "", name)
    if (name !~ /::/ && name != "operator" && name != "int") {
        print name
    }
}
