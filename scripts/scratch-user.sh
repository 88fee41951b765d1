# shellcheck shell=bash
# Sourced by the checks that use ist as an ordinary user would. It makes a folder, $scratch, which goes when the check ends, and in it
# a home folder, $home, with a space in its name. If root runs the check, "${become[@]}" COMMAND runs a command as the user nobody.

scratch=$(mktemp -d "/tmp/ist-$(basename -- "$0").XXXXXX")
trap 'rm -rf "$scratch"' EXIT
chmod 755 "$scratch"
umask 022
home="$scratch/a home"
mkdir "$home"

become=()
if ((EUID == 0)); then
  chown nobody "$home"
  # shellcheck disable=SC2034
  become=(setpriv --reuid=nobody --regid="$(id -g nobody)" --clear-groups)
fi
