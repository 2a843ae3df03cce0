using LunaFsw.Tests.Cli;

namespace LunaFsw.Tests.Plant.Maps;

public sealed class TerrainFlightTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void The_reference_sortie_flies_into_a_mapped_pit_and_its_log_needs_no_map()
    {
        var mission = OverMap(Examples.PathOf("reference-sortie.toml"), pitDepthM: 107);
        var flight = LunaRun.Of("sim", mission, "--out", _folder.PathOf("out"), "--json");
        Assert.Equal("landed", flight.Json.GetProperty("outcome").GetString());

        File.Delete(_folder.PathOf("map.tif"));
        var log = Assert.Single(Directory.GetFiles(_folder.PathOf("out"), "*.mcap"));
        Assert.Equal(0, LunaRun.Of("replay", log).ExitCode);
        Assert.Equal(0, LunaRun.Of("report", log, "--out", _folder.PathOf("again.html")).ExitCode);
        LunaRun.Of("sim", mission, "--out", _folder.PathOf("out")).AssertBadInput("map.tif: no such file");
        LunaRun.Of("rig", mission, "--listen", "127.0.0.1:0").AssertBadInput("map.tif: no such file");
    }

    [Fact]
    public void A_campaign_flies_over_the_map_and_resumes_over_no_other()
    {
        var hop = ShortHop.WriteTo(_folder);
        string[] campaign = ["campaign", OverMap(hop, pitDepthM: 107), "--runs", "1", "--out", _folder.PathOf("out")];
        Assert.Equal(0, LunaRun.Of(campaign).ExitCode);
        Assert.Equal(0, LunaRun.Of(campaign).ExitCode);

        OverMap(hop, pitDepthM: 50);
        LunaRun.Of(campaign).AssertBadInput("terrain");
    }

    [Fact]
    public void A_ridge_that_only_the_map_holds_wrecks_the_flight()
    {
        var mission = OverMap(Examples.PathOf("reference-sortie.toml"), pitDepthM: -60);

        var flight = LunaRun.Of("sim", mission, "--out", _folder.PathOf("out"), "--json");
        Assert.Equal("crashed", flight.Json.GetProperty("outcome").GetString());
        Assert.Equal(1, LunaRun.Of("campaign", mission, "--runs", "1", "--out", _folder.PathOf("runs")).ExitCode);
    }

    private string OverMap(string missionPath, double pitDepthM)
    {
        var map = new TiffFile(160, 80, (column, row) =>
            -1800 + (double.Hypot(column - 120, row - 40) < 25 ? -pitDepthM : Math.Sin((column - 20) / 12.0) * Math.Cos(row / 15.0)));
        File.WriteAllBytes(_folder.PathOf("map.tif"), map.ToBytes());
        var text = File.ReadAllText(missionPath).Replace("[site]", "[site]\nterrain = 'map.tif'\npad_pixel = [20, 40]");
        return _folder.Write("mapped.toml", text);
    }
}
