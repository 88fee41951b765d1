using IstPlatform.Models.Whales;
using IstPlatform.Studies.Tests.Whales.Minke;

namespace IstPlatform.Studies.Tests.Whales;

public sealed class UnknownSexTests
{
    // Of known sex, 1E has 30 females and 10 males, and 2 has none.
    private const string Wide = """
        year,sub_area,female,male,unknown
        2000,1E,20,0,8
        2001,1E,10,10,0
        2002,1E,0,0,4
        2000,2,0,0,6
        2001,2,0,0,0
        2002,2,0,0,2

        """;

    [Theory]
    [InlineData("", "2000,26,2,3,3\n2001,10,10,0,0\n2002,3,1,1,1")]
    [InlineData("unknown_sex: {female_share: 0.25}", "2000,22,6,1.5,4.5\n2001,10,10,0,0\n2002,1,3,0.5,1.5")]
    public void Catches_of_unknown_sex_give_the_keys_of_a_table_shared_by_hand(string settings, string shared) => Assert.Equal(
        SmallStudy.Clean.With("catches.csv", $"year,1E F,1E M,2 F,2 M\n{shared}\n").Keys(),
        SmallStudy.Clean.WithTrials($"  T1: {{{settings}}}").With("catches.csv", Wide).Keys());

    [Fact]
    public void Each_trial_shares_them_by_its_own_setting()
    {
        var study = SmallStudy.Clean.WithTrials("  A: {unknown_sex: {female_share: 0}}\n  B: {unknown_sex: {female_share: 1}}")
            .With("catches.csv", Wide).Read();

        Assert.Equal([20.0, 28.0], study.Trials.Select(trial => trial.Conditioning().Population.Hunts[0].Females[0]));
    }

    [Fact]
    public void A_row_of_unknown_sex_can_stand_for_both_sexes_but_not_for_one()
    {
        var one = SmallStudy.Clean.Replace("catches.csv", "2001,2,male,8", "2001,2,U,8");

        Assert.Equal(["catches.csv:6: missing in year 2001: no row for 2 male"], one.Faults());
        Assert.Empty(one.Replace("catches.csv", "2001,2,female,0\n", "").Faults());
    }

    [Fact]
    public void A_monthly_catch_follows_the_known_catches_of_its_fleet_and_sub_area_in_all_months()
    {
        const string Monthly = """
            year,month,fleet,sub_area,sex,catch
            2000,5,a,1E,female,3
            2001,5,a,1E,male,1
            2002,6,a,1E,unknown,8
            2002,6,b,1E,male,50

            """;
        var trial = SmallStudy.Clean.WithTrials("  T: {season: {first_month: 5, last_month: 6}}").With("catches.csv", Monthly).T();

        var june = trial.Conditioning().Population.Hunts.Single(hunt => hunt is { Name: "a", Month: 1 });

        Assert.Equal((6, 2), (june.Females[2], june.Males[2]));
    }

    [Fact]
    public void The_setting_also_shares_what_a_named_hunt_has_not_sexed()
    {
        static Hunt[] Hunts(int share) =>
            Minke.Minke.Atlantic($"unknown_sex: {{female_share: {share}}}").T().Conditioning().Population.Hunts;
        static double All(Hunt[] hunts) => hunts.Sum(hunt => hunt.Females.Sum() + hunt.Males.Sum());
        var (none, every) = (Hunts(0), Hunts(1));

        Assert.Equal(All(none), All(every), 1e-6);
        Assert.True(every.Sum(hunt => hunt.Females.Sum()) > none.Sum(hunt => hunt.Females.Sum()));
    }
}
