using System.Text;
using CsCheck;
using IstPlatform.Modelling;
using IstPlatform.Modelling.Computations;
using IstPlatform.Modelling.Outside;

namespace IstPlatform.Studies.Tests.Procedures;

public sealed class PrivateCodeTests
{
    [Theory]
    [InlineData("model: other\nvariants: {V1: {procedure: rmp}}", true)]
    [InlineData("title: The general assembly's command # command: x", true)]
    [InlineData("variants: {V1: {procedure: program, comand: sla.py}}", false)]
    [InlineData("variants: {V1: {procedur: program, \"comm\\u0061nd\": sla.py}}", false)]
    [InlineData("trials: [{variants: {V1: {assembly: Sla.dll}}}]", false)]
    [InlineData("variants: {}\nvariants: {V1: {command: sla.py}}", false)]
    [InlineData("variants: {V1: [", false)]
    public void Code_is_ruled_out_only_by_a_manifest_that_parses_and_names_none(string manifest, bool expected) => Assert.All(
        [Encoding.UTF8, Encoding.Unicode],
        encoding => Assert.Equal(expected, DeclaredProcedures.AreRuledOut(new([new(StudyFiles.Manifest, encoding.GetBytes(manifest))]))));

    [Fact]
    public void The_hash_of_a_file_with_no_zero_byte_leaves_out_each_return_before_a_line_feed()
    {
        foreach (var bytes in Seeded.Draw(Gen.Int[0, 6].Select(i => (byte)"\r\r\n\nA\u00e9\0"[i]).Array[0, 8], 500))
        {
            var kept = bytes.Where((each, i) => bytes.Contains((byte)0) || !(each == 13 && bytes.ElementAtOrDefault(i + 1) == 10));
            Assert.Equal(Digest.Of([.. kept]), CodeFiles.HashOf(bytes));
        }
    }
}
