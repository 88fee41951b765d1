using IstPlatform.Cli.CommandLine;
using IstPlatform.Cli.Limits;
using IstPlatform.Cli.Results;
using IstPlatform.Cli.Reviews;
using IstPlatform.Cli.Runs;
using IstPlatform.Cli.Serving;
using IstPlatform.Cli.Studies;

// In the order of `ist --help`.
return await Dispatcher.RunAsync(args,
[
    new NewCommand(),
    new CheckCommand(),
    new PlanCommand(),
    new RunCommand(),
    new ResultsCommand(),
    new VerdictsCommand(),
    new TuneCommand(),
    new LimitCommand(),
    new ReviewsCommand(),
    new LogCommand(),
    new DiffCommand(),
    new CheckoutCommand(),
    new AcceptCommand(),
    new JudgeCommand(),
    new AdoptCommand(),
    new RunsCommand(),
    new WatchCommand(),
    new CancelCommand(),
    new ServeCommand(),
    new("token", "Manage the tokens that admit people to a server.") { new CreateTokenCommand() },
]);
