using System.Net;
using System.Net.Sockets;
using System.Text;
using LunaFsw.SystemTests.Support;
using LunaFsw.Tests.Cli;

namespace LunaFsw.SystemTests;

/// <summary>The bench procedures against <c>luna rig</c> on loopback: each passes on a sound bench, and fails on an unsound one.</summary>
public sealed class ProcedureTests(OnboardBuilds builds) : IDisposable
{
    private static readonly string Rig = Tool.Luna.ShellWords + " rig {mission} --listen {address} --out {out} --disperse";
    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("power_on")]
    [InlineData("valve_map")]
    [InlineData("kill_and_freeze")]
    [InlineData("full_sortie")]
    public async Task A_sound_bench_passes(string procedure) =>
        Assert.StartsWith($"PASS {procedure.Replace('_', '-')}: ", (await Run(procedure, ["--arm"])).Expect().Output);

    [Fact]
    public async Task Power_on_fails_a_program_that_fires_unasked()
    {
        var lunafsw = (await builds.X64()).ShellWords;
        var armsItself = new Tool("sh", "-c", $"[ \"$1\" != run ] || set -- \"$@\" --arm --launch; exec {lunafsw} \"$@\"", "sh");

        Assert.Contains("valves moved with nothing armed", (await Run("power_on", ["--lunafsw", armsItself.ShellWords])).Expect(1).Output);
    }

    [Fact]
    public async Task The_valve_map_fails_a_rig_that_sees_two_valves_crossed()
    {
        const string Cross = "sed -i -e s/,main,/,acs1,/ -e t -e s/,acs1,/,main,/ \"$0/valves.csv\"";
        var crossed = new Tool("sh", "-c", $"\"$@\"; {Cross}", "{out}");

        var result = await Run("valve_map", ["--arm", "--rig", $"{crossed.ShellWords} {Rig}"]);

        Assert.Contains("main was told to open", result.Expect(1).Output);
    }

    [Fact]
    public async Task Kill_and_freeze_fails_a_coil_that_keeps_its_power() =>
        Assert.Contains("finds a valve powered", (await Run("kill_and_freeze", ["--arm", "--probe", "false"])).Expect(1).Output);

    [Fact]
    public async Task The_sortie_fails_an_engine_that_sticks_shut()
    {
        var faults = scratch.Write("faults.toml", "[[faults]]\nkind = 'valve-stuck-closed'\ntarget = 'main'\nat_s = 2.0\n");

        var result = await Run("full_sortie", ["--arm", "--rig", $"{Rig} --faults '{faults}'"]);

        Assert.Matches("the rig's verdict is (crashed|aborted)", result.Expect(1).Output);
    }

    [Fact]
    public async Task Nothing_fires_without_arm_or_with_a_bad_bench_file()
    {
        Assert.Contains("give --arm", (await Run("valve_map", [])).Expect(2).Error);
        Assert.Contains("not a bench file", (await Run("power_on", ["--bench", Repository.PathOf("deploy/mission.toml")])).Expect(2).Error);
    }

    /// <summary>An option given again replaces the sound bench's.</summary>
    private async Task<ToolResult> Run(string procedure, string[] options) =>
        await new Tool("python3", "-B", Repository.PathOf($"hil/procedures/{procedure}.py")).Run(
            ["--bench", WriteBench(), "--lunafsw", (await builds.X64()).ShellWords, "--rig", Rig, .. options]);

    /// <summary>As Notepad might save it.</summary>
    private string WriteBench()
    {
        using var probe = new UdpClient(new IPEndPoint(IPAddress.Loopback, 0));
        scratch.Write("vehicle.toml", Read("examples/lunadrone.toml").Replace("align_s = 60.0", "align_s = 1.0"));
        scratch.Write("hop.toml", Read("tests/LunaFsw.SystemTests/Support/hop.toml"));
        var bench = Read("examples/benches/rig.toml")
            .Replace("../reference-sortie.toml", "hop.toml").Replace("127.0.0.1:10050", $"{probe.Client.LocalEndPoint}");
        File.WriteAllText(scratch.PathOf("bench.toml"), $"log_dir = 'logs'\n{bench}".ReplaceLineEndings("\r\n"), Encoding.Unicode);
        return scratch.PathOf("bench.toml");

        static string Read(string name) => File.ReadAllText(Repository.PathOf(name));
    }
}
