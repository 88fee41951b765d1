using System.Text;
using IstPlatform.Modelling;
using IstPlatform.Modelling.Outside;
using IstPlatform.Studies.Changes;

namespace IstPlatform.Studies.Tests.Procedures;

public sealed class OutsideReaderTests
{
    private const string Variant =
        "{procedure: program, command: [python3, sla.py], files: [lib], settings: {rate: 0.02, by: {z: 1}, name: x}}";
    private const string Code = "import lib\nprint(1)\n";

    private readonly SmallStudy study = SmallStudy.Clean.Edit("{procedure: rmp}", Variant).With("sla.py", Code).With("lib/a.py", "a = 1\n");

    [Fact]
    public void The_key_changes_with_the_code_the_command_and_the_settings()
    {
        SmallStudy[] all =
        [
            study, study.With("sla.py", "print(2)\n"), study.With("lib/a.py", "a = 2\n"), study.With("lib/b.py", ""),
            study.Edit("python3", "pypy"), study.Edit("rate: 0.02", "rate: 0.03"), study.Edit(", name: x", ""),
            study.Edit("program", "executable"),
        ];

        Assert.Equal(all.Length, all.Select(each => string.Concat(each.Keys())).Distinct().Count());
        Assert.Equal("procedure file sla.py", Change.Between(study.Read(), all[1].Read()).Single().Subject);
    }

    [Fact]
    public void The_key_ignores_spelling_line_ends_time_allowed_and_whether_a_file_is_kept_back()
    {
        SmallStudy[] same =
        [
            study.Edit("[python3, sla.py]", "python3  sla.py"),
            study.Edit("rate: 0.02, by: {z: 1}", "by: {z: 1.0}, rate: 2e-2"),
            study.Edit("files: [lib]", "files: [./lib/a.py, sla.py], timeout_seconds: 3, share_files: true"),
            study.With("sla.py", Code.Replace("\n", "\r\n", StringComparison.Ordinal)),
            study.With("sla.py", CodeFiles.ReceiptFor(CodeFiles.HashOf(Encoding.UTF8.GetBytes(Code)))),
            study.With("notes.txt", "unrelated"),
        ];

        Assert.All(same, each => Assert.Equal(study.Keys(), each.Keys()));
    }

    [Fact]
    public void Numeric_settings_are_controls_and_a_tuned_value_has_the_key_of_a_written_one()
    {
        var run = study.Read().Trials[0].Runs[1].Summary.Run;

        Assert.Equal(["by.z", "rate"], run.Controls().Select(control => control.Name));
        Assert.Equal(study.Edit("z: 1", "z: 2.5").Read().Trials[0].Runs[1].Summary.Run.Key, run.WithControl("by.z", 2.5)!.Key);
        Assert.Null(run.WithControl("name", 1));
        Assert.Equal(["lib/a.py", "sla.py"], OutsideProcedure.CodeIn([run]).Single().Files.Select(file => file.Path));
    }

    [Fact]
    public void A_script_that_nothing_is_named_to_run_is_a_warning()
    {
        var bare = study.Edit("[python3, sla.py]", "sla.py");
        SmallStudy[] sound =
        [
            study, bare.With("sla.py", "#!/usr/bin/env python3\n"), bare.With("sla.py", [127, 69, 76, 70, 0]),
            bare.With("sla.py", CodeFiles.ReceiptFor(CodeFiles.HashOf([]))),
        ];

        Assert.EndsWith("first, as in [python3, sla.py]", Assert.Single(bare.Read().Warnings).Cause, StringComparison.Ordinal);
        Assert.All(sound, each => Assert.Empty(each.Read().Warnings));
    }

    [Theory]
    [InlineData("files: [lib]", "files: [lib/b.py]", "did you mean 'lib/a.py'")]
    [InlineData("files: [lib]", "files: [../secret]", "unknown file")]
    [InlineData("files: [lib]", "files: [study.yaml]", "describes the truth")]
    [InlineData("sla.py]", "sal.py]", "did you mean 'sla.py'")]
    [InlineData("[python3, sla.py], files: [lib]", "/usr/bin/true", "names no file of the study")]
    [InlineData("command: [python3, sla.py], ", "", "give the program and its arguments")]
    [InlineData("settings: {rate", "setings: {rate", "did you mean 'settings'")]
    [InlineData("procedure: program", "procedure: executable, answer_file: ../x", "plain file name")]
    [InlineData("program, command: [python3, sla.py]", "class, assembly: Sla.dll, class: Sla", "unknown file 'Sla.dll'")]
    public void A_fault_has_its_line_and_cause(string before, string after, string cause)
    {
        var fault = Assert.Single(study.Edit(before, after).Reading().Faults);

        Assert.Contains(cause, fault.Cause);
        Assert.Equal(("study.yaml", 18), (fault.File, fault.Line));
    }
}
