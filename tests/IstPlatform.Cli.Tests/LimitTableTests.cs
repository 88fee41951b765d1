namespace IstPlatform.Cli.Tests;

/// <summary>What <c>ist limit</c> says beside a limit, and how it is told the form of its tables.</summary>
public sealed class LimitTableTests : IDisposable
{
    private readonly Workspace space = new Workspace().KeepWarm();

    [Fact]
    public async Task MappedTablesGiveThePlainOnesLimitAndTellWhatWasLeftOut()
    {
        File.WriteAllText(space["c.csv"], "year,catch\n2000,20\n2001,15\n");
        File.WriteAllText(space["s.csv"], "year,estimate,cv\n2000,3000,0.25\n");
        File.WriteAllText(space["real.txt"], "Aerial surveys\nSeason N SE\n2000 3000 750\n2002 900 200\n");
        string[] mapped =
        [
            "limit", "--catches", "c.csv", "--surveys", "real.txt", "--year", "2002", "--format", "json",
            "--column", "surveys.year=Season", "--column", "estimate=N",
        ];

        var plain = await space.JsonAsync("limit", "--catches", "c.csv", "--surveys", "s.csv");
        var ended = (await space.IstAsync(mapped)).With(0);

        Assert.Equal(plain.GetProperty("limit").GetDouble(), ended.Json.GetProperty("limit").GetDouble());
        Assert.Contains("real.txt:1: title: Aerial surveys", ended.Errors, StringComparison.Ordinal);
        Assert.Contains("real.txt:4: 1 row of 2002 is left out", ended.Errors, StringComparison.Ordinal);
        Assert.Empty((await space.IstAsync([.. mapped, "--strict"])).With(2).Output);
    }

    [Fact]
    public async Task ACvThatLooksLikeAPercentageIsAWarningInEveryFormOfInput()
    {
        File.WriteAllText(space["c.csv"], "year,catch\n2000,20\n2001,15\n");
        File.WriteAllText(space["s.csv"], "year,estimate,cv\n2000,3000,5\n");
        File.WriteAllText(space["case.json"], """
            {"first_catch_year": 2000, "catches": [20, 15], "surveys": [{"year": 2000, "estimate": 3000, "cv": 5}],
             "limit_year": 2002, "tuning": 0.72}
            """);

        foreach (var input in new[] { "--catches c.csv --surveys s.csv", "case.json", "--estimate 3000 --cv 5" })
        {
            var ended = (await space.IstAsync(["limit", .. input.Split(' ')])).With(0);
            Assert.Contains("so 5 means 500%", ended.Output + ended.Errors, StringComparison.Ordinal);
        }

        Assert.Empty((await space.IstAsync("limit", "case.json", "--strict")).With(2).Output);
    }

    [Theory]
    [InlineData("--review r", @"need --variant \(.*\) and --year \(")]
    [InlineData("--review r --variant V1", @"need --year \([^(]*$")]
    [InlineData("--variant V1 --year 2030", @"need --review \([^(]*$")]
    [InlineData("--catches c.csv", "needs --surveys")]
    [InlineData("case.json --year 2030", "--year does not go with a FILE")]
    [InlineData("--review r --catches c.csv", "--catches does not go with --review")]
    public async Task AFlagThatIsLackingOrSpareIsNamed(string flags, string said) =>
        Assert.Matches(said, (await space.IstAsync(["limit", .. flags.Split(' ')])).With(2).Errors);

    public void Dispose() => space.Dispose();
}
