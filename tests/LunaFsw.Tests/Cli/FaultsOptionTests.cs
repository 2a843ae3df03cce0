namespace LunaFsw.Tests.Cli;

public sealed class FaultsOptionTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void The_faults_reach_the_plant_and_the_summary()
    {
        var run = Fly(Examples.PathOf("faults/dead-altimeter.toml"));
        var fault = Assert.Single(run.Json.GetProperty("faults").EnumerateArray());

        Assert.Equal((1, "refused"), (run.ExitCode, run.Json.GetProperty("outcome").GetString()));
        Assert.Equal(("altimeter-dropout", -1000), (fault.GetProperty("kind").GetString(), fault.GetProperty("at_s").GetInt32()));
    }

    [Fact]
    public void A_bad_faults_file_is_reported_before_anything_is_written()
    {
        Fly(_folder.Write("f.toml", "[[faults]]\nkind = 'imu-stuk'\nat_s = 1")).AssertBadInput("f.toml:2: faults[1].kind");

        Assert.False(Path.Exists(_folder.PathOf("out")));
    }

    private LunaRun Fly(string faults) =>
        LunaRun.Of("sim", Examples.PathOf("reference-sortie.toml"), "--faults", faults, "--out", _folder.PathOf("out"), "--json");
}
