# A stand-in for the part of Homebrew's formula DSL that our formula uses; any other call fails.
# Arguments: a formula and a target. In a folder that holds the download, it also installs and tests it.
require "fileutils"
require "json"
require "pathname"

SYSTEM, PROCESSOR = ARGV[1].split("-")

module OS
  def self.mac? = SYSTEM == "macos"
end

class KegPath < Pathname
  def /(name) = KegPath.new(super)
  def install(file) = (mkpath; FileUtils.cp(file, self, preserve: true))
  def write(text) = (dirname.mkpath; super)
end

class Formula
  FIELDS = {}

  class << self
    attr_reader :test_block

    %i[desc homepage version license url sha256].each { |name| define_method(name) { |value| FIELDS[name] = value } }
    def on_macos = (yield if OS.mac?)
    def on_linux = (yield unless OS.mac?)
    def on_arm = (yield if PROCESSOR == "arm64")
    def on_intel = (yield if PROCESSOR == "x64")
    def test(&block) = @test_block = block
  end

  KEG = KegPath.new(Dir.pwd)/"keg"
  %w[bin doc testpath].each { |name| define_method(name) { KEG/name } }
  def version = FIELDS[:version]

  def system(*words) = Kernel.system(*words.map(&:to_s), out: :err, exception: true)
  def shell_output(command) = `#{command}`.tap { raise "#{command} failed" unless $?.success? }
  def assert_equal(expected, actual) = expected == actual || raise("#{actual} is not #{expected}")
  def assert_match(part, text) = text.include?(part) || raise("#{text} lacks #{part}")
  def assert_path_exists(path) = path.exist? || raise("#{path} is missing")

  def generate_completions_from_executable(*words)
    %w[bash zsh fish].each { |shell| (KEG/"completions"/shell).write shell_output([*words, shell].join(" ")) }
  end
end

load ARGV[0]
if File.file?("htmltoapp-deno")
  formula = HtmltoappDeno.new
  formula.install
  formula.testpath.mkpath
  Dir.chdir(formula.testpath) { formula.instance_eval(&HtmltoappDeno.test_block) }
  Formula::FIELDS[:tested] = true
end
puts JSON.generate(Formula::FIELDS)
