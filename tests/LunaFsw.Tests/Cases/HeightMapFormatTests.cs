using LunaFsw.Maths;
using LunaFsw.Missions;
using LunaFsw.Plant.Ground.Maps;
using LunaFsw.Simulation;
using LunaFsw.Tests.Survival;

namespace LunaFsw.Tests.Cases;

public sealed class HeightMapFormatTests
{
    private static readonly Case Formats = new("height-map-formats");

    /// <summary>The plant takes nothing else from a file, so equal heights fly alike.</summary>
    [Theory]
    [InlineData("zstd.tif", "")]
    [InlineData("three-bands.tif", "")]
    [InlineData("three-bands.tif", "terrain_band = 2")]
    [InlineData("three-bands.tif", "terrain_band = 'Height'")]
    public void Each_file_holds_the_same_ground(string file, string key) =>
        Assert.Equal(Load("ground.tif").Digest(), Load(file, key).Digest());

    /// <summary>They hold whole steps of half a metre.</summary>
    [Theory]
    [InlineData("float-scaled.tif")]
    [InlineData("int16-scaled.tif")]
    public void A_scaled_file_holds_it_to_the_nearest_step_and_the_hop_clears_it(string file)
    {
        var (plain, scaled) = (Load("ground.tif"), Load(file));

        Assert.All(Enumerable.Range(0, 50 * 20).Select(pixel => new Vec3(2 * (pixel % 50 - 5), 2 * (10 - pixel / 50), 0)), placeM =>
            Assert.Equal(plain.HeightM(placeM, out _), scaled.HeightM(placeM, out _), 0.25));
        Simulator.Summarise(Formats.Mission, new() { Terrain = scaled }).AssertLandedWithNoCondition();
    }

    [Fact]
    public void The_key_chooses_another_band() =>
        Assert.NotEqual(Load("ground.tif").Digest(), Load("three-bands.tif", "terrain_band = 'slope'").Digest());

    [Theory]
    [InlineData("4", "no band \"4\"; set site.terrain_band to the number or name of the heights' band: "
        + "1 \"albedo\", 2 \"height\", 3 \"slope\"")]
    [InlineData("'relief'", "1 \"albedo\", 2 \"height\", 3 \"slope\"")]
    [InlineData("0", "site.terrain_band: 0 is out of range; expected a name in quotes, or a whole number from 1 to 65535")]
    public void A_band_that_is_not_there_is_refused(string band, string message) =>
        Assert.EndsWith(message, Assert.Throws<InputException>(() => Load("three-bands.tif", $"terrain_band = {band}")).Message);

    private static HeightMap Load(string file, string key = "") => HeightMap.Load(Formats.Sources with
    {
        MissionText = Formats.Sources.MissionText.Replace("\"ground.tif\"", $"\"{file}\"\n{key}", StringComparison.Ordinal),
    })!;
}
