using System.Net;
using System.Net.Sockets;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Google.Api;
using Google.Protobuf.Reflection;
using Grpc.Health.V1;
using Grpc.Reflection.V1;
using IstPlatform.Client;
using IstPlatform.Server.Tests.Access;
using IstPlatform.Server.Tests.Audit;
using IstPlatform.Server.Tests.Toy;
using static IstPlatform.Server.Tests.TestServer;

namespace IstPlatform.Server.Tests.Api;

public sealed class ApiTests(SharedServer shared)
{
    private readonly TestServer server = shared.Server;
    private readonly ToyStudy study = AuditCalls.Small();

    [Fact]
    public async Task Health_and_reflection_answer_without_a_token()
    {
        using var client = server.ConnectWith(null);
        using var reflection = new ServerReflection.ServerReflectionClient(client.CallInvoker)
            .ServerReflectionInfo(cancellationToken: Stop);
        await reflection.RequestStream.WriteAsync(new() { FileContainingSymbol = "ist.v1.RunService" }, Stop);
        await reflection.ResponseStream.MoveNext(Stop);

        var files = reflection.ResponseStream.Current.FileDescriptorResponse.FileDescriptorProto;
        Assert.Contains(V1.RunsReflection.Descriptor.SerializedData, files);
        Assert.Equal(HealthCheckResponse.Types.ServingStatus.Serving,
            (await new Health.HealthClient(client.CallInvoker).CheckAsync(new(), cancellationToken: Stop)).Status);
    }

    [Fact]
    public async Task A_study_runs_by_JSON_over_HTTP_as_the_OpenAPI_description_says()
    {
        using var http = new Browser(server, await server.TokenAsync($"{Guid.NewGuid()}"));
        var request = new V1.StartRunRequest { Study = study.Submit(), RequestId = $"{Guid.NewGuid()}" }.ToString();

        var id = (string)JsonNode.Parse((await http.PostJsonAsync("/v1/runs", request)).Text)!["id"]!;
        var ended = JsonNode.Parse((await http.GetAsync($"/v1/operations/{id}/watch")).Text.TrimEnd().Split('\n')[^1])!;
        var results = JsonNode.Parse((await http.GetAsync($"/v1/reviews/{study.Name}/results?variants=V1&asOf.revision=1")).Text)!;

        Assert.Equal("OPERATION_STATE_SUCCEEDED", (string)ended["state"]!);
        Assert.Equal(id, (string)JsonNode.Parse((await http.PostJsonAsync("/v1/runs", request)).Text)!["id"]!);
        Assert.Equal((await server.DepletionAsync(study)).Median.Value, (double)results["runs"]![0]!["results"]![0]!["median"]!["value"]!);
        var description = JsonNode.Parse((await http.GetAsync("/openapi.json")).Text)!;
        Assert.Contains("Records a revision", (string)description["paths"]!["/v1/runs"]!["post"]!["description"]!);
        Conforms(ended, Answer("/v1/operations/{id}/watch"));
        Conforms(results, Answer("/v1/reviews/{review}/results"));

        JsonNode Answer(string path) =>
            description["paths"]![path]!["get"]!["responses"]!["200"]!["content"]!["application/json"]!["schema"]!;

        void Conforms(JsonNode? value, JsonNode schema)
        {
            schema = (string?)schema["$ref"] is { } name ? description["components"]!["schemas"]![name.Split('/')[^1]]! : schema;
            if (value is JsonObject members)
            {
                Assert.All(members, member => Conforms(member.Value, Assert.IsType<JsonObject>(schema["properties"]![member.Key])));
            }
            else if (value is JsonArray items)
            {
                Assert.All(items, item => Conforms(item, schema["items"]!));
            }
            else if (value is not null)
            {
                var type = Regex.Replace($"{value.GetValueKind()}".ToLowerInvariant(), "true|false", "boolean");
                Assert.Contains($"\"{type}\"", schema.ToJsonString().Replace("integer", "number"));
            }
        }
    }

    [Fact]
    public void The_manual_has_a_body_for_every_POST_and_each_is_a_valid_request()
    {
        var page = File.ReadAllText(Path.Combine(Repository.Root, "docs", "api.md"));
        var posts = typeof(V1.Submission).Assembly.GetTypes().Select(type => type.GetProperty("Descriptor")?.GetValue(null))
            .OfType<ServiceDescriptor>().SelectMany(service => service.Methods)
            .Select(method => (Path: method.GetOptions()?.GetExtension(AnnotationsExtensions.Http)?.Post ?? "", method.InputType))
            .Where(each => each.Path.Length > 0).ToDictionary(each => each.Path, each => each.InputType);
        var inTable = Regex.Matches(page, @"^\| `(?<path>/\S+)` \| `(?<body>\{.*)` \|$", RegexOptions.Multiline);
        var inBlocks = Regex.Matches(page, @"`POST /v1(?<path>/\w+)`(?:(?!\n\n).)*\n\n```json(?<body>.*?)```", RegexOptions.Singleline);
        var bodies = inTable.Concat(inBlocks).ToLookup(each => $"/v1{each.Groups["path"]}", each => each.Groups["body"].Value);

        Assert.Equal(["/v1/plans"], posts.Keys.Except(bodies.Select(each => each.Key)));
        Assert.All(bodies, same => Assert.All(same, body => posts[same.Key].Parser.ParseJson(body)));
    }

    [Theory]
    [InlineData("/v1/runs", """{"trails": ["T1"]}""", "did you mean 'trials'")]
    [InlineData("/v1/runs", """{"study": {"files": [{"pth": "x"}]}}""", "study.files.pth")]
    [InlineData("/v1/runs", "{", "must be a JSON object")]
    [InlineData("/v1/runs", """{"study": {"files": [{"path": "../x"}]}}""", "ist.v1.StudyFaults")]
    [InlineData("/v1/reviews/x/verify?expectedSeal=0", "{}", "unknown field")]
    [InlineData("/v1/reviews/x/results?asOf.revison=1", null, "did you mean 'revision'")]
    public async Task Faulty_JSON_gets_a_structured_refusal(string path, string? body, string said)
    {
        using var http = new Browser(server, await server.TokenAsync($"{Guid.NewGuid()}"));

        var page = await (body is null ? http.GetAsync(path) : http.PostJsonAsync(path, body));

        Assert.Equal(
            (HttpStatusCode.BadRequest, "istplatform"), (page.Status, (string)JsonNode.Parse(page.Text)!["details"]![0]!["domain"]!));
        Assert.Contains(said, Regex.Unescape(page.Text));
    }

    [Fact]
    public async Task Results_can_be_narrowed_to_some_statistics()
    {
        await server.RunAsync(study);
        var all = (await server.ResultsAsync(study)).Runs.SelectMany(run => run.Results).ToList();
        var request = new V1.ListResultsRequest { Review = study.Name, Statistics = { all[^1].Statistic }, PageSize = 1 };

        var some = (await server.Client.ListAllResultsAsync(request, Stop)).Runs.SelectMany(run => run.Results).ToList();

        Assert.Equal(all.Where(result => result.Statistic == all[^1].Statistic), some);
        Assert.NotEqual(all.Count, some.Count);
        await RefusedAsync(ErrorReasons.InvalidField, () => server.Client.ListAllResultsAsync(new(request) { Statistics = { "x" } }, Stop));
    }

    [Fact]
    public async Task Lists_come_in_pages_that_add_up()
    {
        var name = $"{Guid.NewGuid()}";
        using var client = server.ConnectWith(await server.TokenAsync(name));
        string[] names = [$"{name}-a", $"{name}-b", $"{name}-c"];
        foreach (var each in names)
        {
            await client.WaitAsync(await client.Runs.StartRunAsync(new() { Study = (study with { Name = each }).Submit() },
                cancellationToken: Stop), null, Stop);
            await client.Reviews.SetRoleAsync(
                new() { Review = names[0], Principal = each, Role = V1.Role.Reader }, cancellationToken: Stop);
            await server.TokenAsync(each);
        }

        Assert.Equal(names, All(token => client.Reviews.ListReviews(new() { PageSize = 2, PageToken = token }) is var page
            ? (page.Reviews.Select(each => each.Name), page.NextPageToken) : default));
        Assert.Equal(names.Reverse(), All(token => client.Operations.ListOperations(new() { PageSize = 2, PageToken = token }) is var page
            ? (page.Operations.Select(each => each.Review), page.NextPageToken) : default));
        Assert.Equal(names, All(token => client.Reviews.ListGrants(new() { Review = names[0], PageSize = 2, PageToken = token }) is var page
            ? (page.Grants.Select(each => each.Principal), page.NextPageToken) : default));
        Assert.Equal(names, All(token => server.Client.Admin.ListTokens(new() { PageSize = 2, PageToken = token }) is var page
            ? (page.Tokens.Select(each => each.Name).Intersect(names), page.NextPageToken) : default));

        static List<string> All(Func<string, (IEnumerable<string> Items, string Next)> fetch, string token = "") =>
            fetch(token) is var (items, next) && next.Length > 0 ? [.. items, .. All(fetch, next)] : [.. items];
    }

    [Fact]
    public async Task A_client_follows_a_run_across_a_dropped_connection()
    {
        var pause = study.Probe.PauseAt((_, _) => true);
        using var relay = new TcpListener(IPAddress.Loopback, 0);
        relay.Start();
        using var client = IstClient.ForAddress(new Uri($"http://{relay.LocalEndpoint}"), await server.TokenAsync("watcher", admin: true));
        var heard = new TaskCompletionSource();
        var following = client.WaitAsync(await server.StartAsync(study), _ => heard.TrySetResult(), Stop);

        await RelayAsync(until: heard.Task);
        pause.Release();
        await RelayAsync(until: following);

        Succeeded(await following);

        async Task RelayAsync(Task until)
        {
            using TcpClient near = await relay.AcceptTcpClientAsync(Stop), far = new();
            await far.ConnectAsync(IPAddress.Loopback, server.Server.GrpcAddress!.Port, Stop);
            _ = Task.WhenAll(near.GetStream().CopyToAsync(far.GetStream(), Stop), far.GetStream().CopyToAsync(near.GetStream(), Stop));
            await until.WaitAsync(Stop);
        }
    }

    [Fact]
    public async Task The_generated_Node_client_submits_follows_and_reads()
    {
        Assert.SkipUnless(Directory.Exists(Path.Combine(Repository.Root, "examples/node-client/generated")),
            "Run scripts/check-protos first.");
        using var folder = new TemporaryFolder();
        Directory.CreateDirectory(folder["data"]);
        study.Submit().Files.ToList().ForEach(file => File.WriteAllBytes(folder[file.Path], file.Content.ToByteArray()));
        await File.WriteAllTextAsync(folder[".hidden"], "", Stop);

        var (code, output, errors) = await NodeProgram.RunAsync(
            "examples/node-client/run-study.js", [$"{server.Server.GrpcAddress}", folder.Path], await server.TokenAsync("node"));

        Assert.True(code == 0, errors);
        var (answer, ours) = (JsonNode.Parse(output)!, await server.ResultsAsync(study));
        Assert.Equal(ours.Edition.Seal.Code, (string)answer["seal"]!);
        Assert.Equal(ours.Runs.SelectMany(run => run.Results).Select(result => (result.Id, result.Median.Value)),
            answer["results"]!.AsArray().Select(row => ((string)row!["id"]!, (double)row["median"]!)));
        var same = new V1.PlanRunRequest { Study = new() { Files = { V1.StudyFile.ReadFolder(folder.Path) } } };
        Assert.False((await server.Client.Runs.PlanRunAsync(same, cancellationToken: Stop)).NewRevision);
    }
}
