using System.Globalization;
using IstPlatform.Modelling;
using IstPlatform.Modelling.Settings;
using IstPlatform.Models.Whales.Biology;

namespace IstPlatform.Models.Whales.Reading;

/// <summary>Reads <c>biology</c>, and schedules by age.</summary>
internal static class BiologyReader
{
    public static LifeHistory Read(Setting biology, Frame frame, StudyContext context)
    {
        var before = context.Faults.Added;
        var component = biology["component"].Choice<Component>();
        var life = new LifeHistory(
            Ogive.Survival(ReadMortality(biology["mortality"], frame), frame.PlusGroup),
            ReadBirthless(biology["maturity"], frame),
            biology["recruitment"].IsSet ? ReadBirthless(biology["recruitment"], frame) : null,
            biology["msyr"].Number(),
            biology["msyl"].Number(),
            biology["msyr_component"].Choice<Component>(component),
            biology["msyl_component"].Choice<Component>(component),
            biology["density_component"].Choice<Component>(component));
        var solvedOn = biology["density_solved_on"].Choice<Component>(life.DensityComponent);
        life = life with { SolvedDensityComponent = solvedOn == life.DensityComponent ? null : solvedOn };
        biology["recruitment"].Check(life.Recruitment is not null
            || !new[] { life.MsyrComponent, life.MsylComponent, life.DensityComponent, solvedOn }.Contains(Component.Recruited),
            () => "it must be given for a component to be 'recruited'");
        if (frame.IsSound && context.Faults.Added == before)
        {
            CheckProductivity(biology["msyl"].IfSet ?? biology["msyr"], life, life.Msyr);
        }

        return life;
    }

    public static void CheckProductivity(Setting setting, LifeHistory life, double msyr) =>
        setting.Check(Productivity.Solve(life, msyr) is not null,
        () => FormattableString.Invariant($"no density dependence gives MSYL {life.Msyl} at MSYR {msyr} with this life history"));

    /// <summary>An age, for a knife edge; or <c>a50</c> and <c>delta</c>, for a logistic curve.</summary>
    public static double[] ReadOgive(Setting setting, Frame frame) => setting.IsMap
        ? Ogive.Logistic(setting["a50"].Number(Allowed.Between(0, frame.IsSound ? frame.PlusGroup : 200)),
            setting["delta"].Number(),
            Age(setting["zero_below"], frame),
            FullFrom(setting["full_from"], frame),
            frame.PlusGroup)
        : Ogive.KnifeEdge(Age(setting, frame), frame.PlusGroup);

    public static int FullFrom(Setting setting, Frame frame) =>
        frame.WarnOutside(setting, setting.Whole(otherwise: 201), 0, frame.PlusGroup, "the model's ages");

    public static int Age(Setting setting, Frame frame) => setting.Whole(0, frame.IsSound ? frame.PlusGroup : 200);

    public static double[] ReadBirthless(Setting setting, Frame frame)
    {
        var ogive = ReadOgive(setting, frame);
        setting.Check(ogive[0] == 0, () => "it must be 0 at age 0");
        return ogive;
    }

    /// <summary>One rate, or rates at some ages.</summary>
    private static List<(int Age, double Mortality)> ReadMortality(Setting setting, Frame frame)
    {
        if (!setting.IsMap || !setting.SetEntries().Any())
        {
            return [(0, setting.Number())];
        }

        return [.. setting.SetEntries().Select(entry =>
        {
            var isAge = int.TryParse(entry.Key, NumberStyles.None, CultureInfo.InvariantCulture, out var age)
                && (age <= frame.PlusGroup || !frame.IsSound);
            entry.Value.Check(isAge, () => $"'{entry.Key}' is not an age from 0 to the plus group");
            return (age, entry.Value.Number());
        })];
    }
}
