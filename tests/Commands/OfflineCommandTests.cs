using System.Text;
using System.Text.Json.Nodes;
using HydrantDispatch.Tests.Support;
using HydrantDispatch.Worker.Catalog.Networks;
using HydrantDispatch.Worker.Platform.Cli;

namespace HydrantDispatch.Tests.Commands;

public sealed class OfflineCommandTests : IDisposable
{
    private const string Model = """
        [JUNCTIONS]
        交差点 10 0
        B 10 0
        Dry 10 0
        [RESERVOIRS]
        R 50
        [PIPES]
        Main R 交差点 400 150 110
        Spur 交差点 B 100 150 110
        Shut B Dry 100 150 110 0 Closed
        [OPTIONS]
        Units LPS
        [COORDINATES]
        R 0 0
        交差点 400 0
        B 500 0
        Dry 600 0
        """;

    private readonly TempFolder _folder = new();
    private readonly Cli _cli = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Solve_prints_every_node_and_link_and_says_which_encoding_it_read()
    {
        var path = _folder.Write("sjis.inp", CodePagesEncodingProvider.Instance.GetEncoding(932)!.GetBytes(Model));

        var result = (
            await _cli.RunAsync("solve", path, "--draw", "交差点=600", "--draw", "B=400", "--time", "1:30", "--json")
        ).EnsureSuccess();

        var answer = JsonNode.Parse(result.Stdout)!;
        Assert.Equal(
            (1000, "closed"),
            ((double)answer["links"]!["Main"]!["flowLpm"]!, (string?)answer["links"]!["Shut"]!["status"])
        );
        Assert.Equal(50 - 10 - 3.71, (double)answer["nodes"]!["交差点"]!["pressureM"]!, 0.01);
        Assert.Null(answer["nodes"]!["Dry"]!["pressureM"]);
        Assert.Contains("read as shift_jis", result.Stderr);
    }

    [Fact]
    public async Task Solve_shows_a_sustaining_valve_that_starves_its_zone_open_and_says_so()
    {
        var model = $"[OPTIONS]|Units LPS|{Solver.OddModelTests.Sustained}".Replace('|', '\n');

        var result = await _cli.RunAsync("solve", _folder.Write("psv.inp", model), "--draw", "Zone=1500", "--json");

        var answer = JsonNode.Parse(result.EnsureSuccess().Stdout)!;
        Assert.Equal(1800, (double)answer["links"]!["V"]!["flowLpm"]!, 0.01);
        Assert.Equal("V", (string?)answer["faults"]![0]!["linkId"]);
        Assert.Contains("valve V cannot both keep its setting and supply 2 junctions (Outlet, Zone)", result.Stderr);
    }

    [Fact]
    public void A_comment_in_another_encoding_is_passed_over_but_an_id_is_not()
    {
        byte[] utf8 = [.. Encoding.UTF8.Preamble, .. Encoding.UTF8.GetBytes(Model)];
        byte[] comment = [.. utf8, .. Encoding.Latin1.GetBytes(" ;café\n")];
        byte[] id = [.. utf8, .. Encoding.Latin1.GetBytes("\ncafé 1 2")];

        Assert.Equal($"{Model} ;caf?\n", ModelText.Decode(comment, null, "model").Text);
        Assert.Contains("line 18", Assert.Throws<UserException>(() => ModelText.Decode(id, null, "model")).Message);
    }

    [Theory]
    [InlineData("solve MODEL --draw Nowhere=5", "no junction 'Nowhere'")]
    [InlineData("solve MODEL --draw B=-5", "zero or more")]
    [InlineData("solve MODEL --time 1:75", "not a time")]
    [InlineData("solve absent.inp", "no such file")]
    [InlineData("plan MODEL --fire 12", "not two numbers")]
    [InlineData("plan MODEL --fire 1,2 --count 0", "--count must be")]
    public async Task A_wrong_argument_is_named_without_a_stack_trace(string arguments, string cause)
    {
        var result = await _cli.RunAsync(arguments.Replace("MODEL", _folder.Write("model.inp", Model)).Split(' '));

        Assert.Equal(1, result.ExitCode);
        Assert.Contains(cause, result.Stderr);
        Assert.DoesNotContain("   at ", result.Stderr);
    }

    [Theory]
    [InlineData("Policy__FlowLpm", "0", "FlowLpm must be between")]
    [InlineData("Policy__FlowLpm", "much", "Policy:FlowLpm")]
    [InlineData("Policy__Treshold", "5", "no setting Policy:Treshold")]
    [InlineData("Policy__HydrantCountByFireType__barn", "0", "HydrantCountByFireType:barn")]
    [InlineData("DistrictPolicy__north__ThresholdM", "-1", "DistrictPolicy:north")]
    [InlineData("Planning__TimeZone", "Mars/Olympus", "not a time zone")]
    public async Task A_wrong_policy_stops_the_program(string name, string value, string cause)
    {
        var result = await _cli.With((name, value))
            .RunAsync("plan", _folder.Write("model.inp", Model), "--fire", "400,0");

        Assert.Equal(1, result.ExitCode);
        Assert.Contains(cause, result.Stderr);
    }

    [Fact]
    public async Task A_model_past_the_size_limit_is_refused_unread()
    {
        await using (var huge = File.Create(_folder.PathOf("huge.inp")))
        {
            huge.SetLength(513L << 20);
        }

        Assert.Contains("limit of 512 MiB", (await _cli.RunAsync("solve", _folder.PathOf("huge.inp"))).Stderr);
    }

    [Fact]
    public async Task Plan_places_hydrants_or_takes_a_list_in_the_models_coordinates()
    {
        var (model, list) = (
            _folder.Write("model.inp", Model),
            _folder.Write("list.csv", "id,x,y\nOnMain,300,5\nBeyond,560,5\nAfar,300,90\n")
        );

        var placed = JsonNode.Parse(
            (await _cli.RunAsync("plan", model, "--fire", "-10,0", "--count", "2", "--json")).EnsureSuccess().Stdout
        )!;
        var listed = (await _cli.RunAsync("plan", model, "--fire", "300,0", "--hydrants", list)).EnsureSuccess().Stdout;

        Assert.Equal(("complete", 2), ((string?)placed["status"], placed["assignments"]!.AsArray().Count));
        Assert.Equal(0, (double)placed["assignments"]![0]!["location"]!["y"]!);

        // Three quarters of the way from 50 m down to 10 m, with three quarters of the pipe's loss. That is 3.71 m for
        // one draw, and 2^1.852 times as much here, since the unchecked hydrant is taken to be on the same main.
        Assert.Matches(@"OnMain.* 19\.9\d", listed);
        Assert.Matches("Afar.*NOT CHECKED", listed);
        Assert.Matches("Beyond.*cut off", listed);
    }

    [Theory]
    [InlineData(150, "", "")]
    [InlineData(100, "", "A,B")]
    [InlineData(75, "A,B", "")]
    public async Task Compare_finds_what_a_downsized_main_costs(int diameterMm, string alone, string together)
    {
        var changed = _folder.Write("changed.inp", Model.Replace("400 150", $"400 {diameterMm}"));
        var list = _folder.Write("list.csv", "id,x,y,node\nA,400,0,交差点\nB,500,0,B\n");

        var found = JsonNode.Parse(
            (await _cli.RunAsync("compare", _folder.Write("model.inp", Model), changed, "--hydrants", list, "--json"))
                .EnsureSuccess()
                .Stdout
        )!;

        Assert.Equal(
            alone,
            string.Join(',', found["hydrants"]!.AsArray().Select(hydrant => (string?)hydrant!["hydrantId"]))
        );
        Assert.Equal(
            together,
            string.Join(
                ',',
                found["pairs"]!.AsArray().SelectMany(pair => pair!["hydrantIds"]!.AsArray().GetValues<string>())
            )
        );
    }

    [Theory]
    [InlineData("DOTNET_EnableAVX512", "darcy-weisbach")]
    [InlineData("DOTNET_EnableAVX512", "valve-prv")]
    [InlineData("DOTNET_EnableHWIntrinsic", "darcy-weisbach")]
    [InlineData("DOTNET_EnableHWIntrinsic", "valve-prv")]
    public async Task Pressures_are_the_same_with_vector_instructions_off(string setting, string model)
    {
        async Task<double[]> PressuresAsync(Cli cli) =>
            [
                .. JsonNode.Parse(
                    (
                        await cli.RunAsync(
                            "solve",
                            Paths.InRepository($"tests/Solver/Models/{model}.inp"),
                            "--draw",
                            "F=1000",
                            "--json"
                        )
                    )
                        .EnsureSuccess()
                        .Stdout
                )!["nodes"]!
                    .AsObject()
                    .Select(node => (double)node.Value!["pressureM"]!),
            ];

        Assert.Equal(await PressuresAsync(_cli), await PressuresAsync(_cli.With((setting, "0"))), (one, other) =>
            Math.Abs(one - other) < 2e-4
        );
    }
}
