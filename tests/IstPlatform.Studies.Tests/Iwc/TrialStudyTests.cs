using System.Text;
using IstPlatform.Interchange;
using IstPlatform.Interchange.Iwc;
using IstPlatform.Interchange.Limits;
using IstPlatform.Modelling;

namespace IstPlatform.Studies.Tests.Iwc;

public sealed class TrialStudyTests
{
    private static readonly Lazy<Study> Bundled = new(() => BundledStudies.Load("single-stock").Read());

    [Theory]
    [InlineData("T1-D1")]
    [InlineData("T1-D1", " INITA=0.2 INITZ=0.2", "")]
    [InlineData("T1-R4", "DEPL=0.99", "DEPL=0.3", "MSYR1=0.01", "MSYR1=0.04")]
    [InlineData("T2-D1", "BIAS0=1.0", "BIAS0=50")]
    [InlineData("T5-R1", "DEPL=0.99", "DEPL=0.3", "NPPROT=0", "NPPROT=25")]
    [InlineData("T6-D1", "OPTC=0", "OPTC=1", "DOFMIN=5.0", "DOFMIN=5.0 CATERR=0.5")]
    [InlineData("T7-D1", "MAT1=7.0", "MAT1=10.0")]
    [InlineData("T10-D1", "MSYL=0.6", "MSYL=0.4")]
    [InlineData("T15-D1", "IFREQ=5", "IFREQ=10")]
    public void ATrialFileGivesTheKeyOfTheBundledTrial(string trial, params string[] changes) =>
        Assert.Equal(KeyOf(trial), Convert(IwcSamples.Trial(changes)).Read().Trials[0].Runs[0].Summary.Key);

    [Fact]
    public void TheExampleIsTrialT1D1()
    {
        var example = Repository.ReferenceData("cla/iwc-inputs/COPY.DAT");
        Assert.SkipWhen(example is null, "The reference data cla/ is absent.");

        Assert.Equal(KeyOf("T1-D1"),
            Convert(File.ReadAllText(example)).Edit("replicates: 400", "replicates: 100").Read().Trials[0].Runs[0].Summary.Key);
    }

    [Fact]
    public void ChangesWithTimeAndALastSurveyAreCarriedOver()
    {
        var study = Convert(IwcSamples.Trial(
            "K99=0.0 MSYR99=0.0 ISTEP=0", "K99=0.5 MSYR99=3.0 ISTEP=0 KYEAR=10 MSYRYR=20", "ENDSUR=100", "ENDSUR=12", "MAXAGE=20",
            "MAXAGE=36"));
        var facts = study.Read().Facts.Value.ToDictionary(fact => fact.Subject, fact => fact.Value);

        string[] keys = ["future.capacity.final", "future.capacity.from", "future.msyr.final", "future.msyr.from", "future.msyr.to"];
        Assert.Equal(["0.5", "10", "0.03", "20", "99"], keys.Select(key => facts[$"setting {key}"]));
        Assert.Equal(("0.1", "The \"base\" case: #1"), (facts["setting biology.mortality.36"], facts["trial T1-D1, description"]));
        Assert.Equal("year,sub_area\n-1,1\n4,1\n9,1\n", Encoding.UTF8.GetString(study.Files["survey_plan.csv"]));
    }

    [Fact]
    public void EveryOptionThatIsNotModelledIsNamed()
    {
        var text = IwcSamples.Trial(
            "OPTB=0", "OPTB=1", "OPTDT=0", "OPTDT=1", "K99=0.0", "K99=-1.0", "ERATE=0.0", "ERATE=0.02",
            "IYRCV=100", "IYRCV=50", "DOFMIN=5.0", "DOFMIN=5.0 CV2EST=0.4", "OPTDPL=0", "OPTDPL=1");

        Assert.Equal(
            [
                "COPY.DAT:5: OPTB = 1 (a survey bias that changes with time) is not modelled; it must be 0",
                "COPY.DAT:9: OPTDT = 1 (density dependence in natural mortality) is not modelled; it must be 0",
                "COPY.DAT:19: K99 = -1 (a carrying capacity that cycles) is not modelled; it must be 0 or more",
                "COPY.DAT:32: ERATE = 0.02 (epidemics) is not modelled; it must be 0",
                "COPY.DAT:39: IYRCV = 50 (a survey CV that changes) is not modelled; it must be NYEAR or more",
                "COPY.DAT:47: OPTDPL = 1 (a depletion for each replicate, read from a file) is not modelled; it must be 0",
            ],
            From(text).Faults.Select(fault => fault.ToString()));
    }

    [Fact]
    public void AnotherKindOfFileGetsOneFault() => Assert.Equal(
        "COPY.DAT:4: this is not laid out as COPY.DAT, which has the value of OPTRAN in columns 46-48 of line 4",
        Assert.Single(From(IwcSamples.Data).Faults).ToString());

    private static Modelling.Computations.Digest KeyOf(string trial) =>
        Bundled.Value.Trials.Single(each => each.Name == trial).Runs.Single(run => run.Variant == "CLA-0.72").Summary.Key;

    private static Checked<StudyFiles> From(string text) => TrialStudy.From(IwcSamples.File("COPY.DAT", text), BlockRules.Standard);

    private static SmallStudy Convert(string text)
    {
        var converted = From(text);
        Assert.Empty(converted.Faults);
        return new SmallStudy(converted.Value!.Contents);
    }
}
