// What each function reaches. The tests fail for a function that belongs here and is missing.
import { words } from "./calls.ts";

/** A builder runs when a statement drops it, or when its result is read. */
const COMMANDS = words(`
  run run_all run_command run_silent run_with_options execute pipe
  cwd env ignore_error input interactive log silent timeout from_file to_file on_line start wait_for_port
  blob code lines stderr stdout success text timed_out`);

const GIT_CHANGES = words(`
  new git_tree_new get git_init git_clone git pull fetch push push_with set_remote stage commit reset
  undo_reset stash stash_pop checkout delete_branch merge create_tag delete_tag
  use_branch exec pull_request cherry_pick push_tag delete_remote_branch`);

const FILE_CHANGES = words(`
  file_write file_write_append mkdir delete copy mv rsync symlink chmod chmod_exec create_dir remove_dir
  remove_file lock open_file replace_file_in_place replace_file_to render_to_file archive_create archive_extract
  save write_table write_csv write_xlsx write_parquet write_json write_jsonl write_yaml write_yaml_all
  write_toml write_ini write_env write_xml edit_json edit_yaml edit_toml`);

const DATABASE_CHANGES = words("execute write");

const NETWORK_CHANGES = words("http_post http_request download download_file upload");

/** They need an open file, and so were permitted with `open_file`. */
export const HANDLE_CHANGES = words("write write_to_file");

/** A dry run must skip these. */
export const CHANGING = [
  ...COMMANDS,
  ...GIT_CHANGES,
  ...FILE_CHANGES,
  ...DATABASE_CHANGES,
  ...NETWORK_CHANGES,
];

/** A dry run really does these. */
export const LOOKING = words(`
  list find git_open has_changes branch head status statuses diff_stats branches tags remotes stashes
  git_find diff default_branch forge_repos
  which cmd_ensure_exists process_list process_get set_env unset_env env_vars home_dir chdir temp_dir
  exist file_size file_read glob find_files find_file find_dirs find_dir exists is_file is_dir is_symlink
  modified canonicalize open_dir replace_file template_builder_open file_hash archive_list
  read_table read_csv read_xlsx read_parquet xlsx_sheets read_matrix read_json read_jsonl read_yaml
  read_yaml_all read_toml read_ini read_env read_xml scan_csv scan_jsonl sql sql_open query scan transaction
  read_only require_env http_get http_pages tcp_check http_status http_check`);

/** These take a path, a URL, a repo or an open file, and still need no permission. */
export const INERT = words(`
  path + += push append relative_to name stem extension parent is_absolute is_relative path_fix
  parse_git_url changed is_ok is_err error error_kind succeeded failed timeout dry_run jobs ignore_error each report
  read_string read_blob write seek position bytes close read_from_file write_to_file render_template
  href domain query_get query_gets query_getAll query_set query_append query_delete query_remove query_clear`);
