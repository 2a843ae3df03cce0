using System.Globalization;
using LunaFsw.Maths;
using LunaFsw.SystemTests.Support;

namespace LunaFsw.SystemTests;

public sealed class DecodeTests
{
    /// <summary>The capture and the points are the Nebula project's (TIER IV, Apache-2.0).</summary>
    [Fact]
    public async Task A_real_VLP_16_capture_gives_another_decoders_points_within_2_cm()
    {
        var ours = Points((await Tool.Luna.Run("decode", "vlp16", Data.PathOf("data/vlp16-dual-return.bin"))).Expect().Output);
        var theirs = Points(File.ReadAllText(Data.PathOf("data/vlp16-dual-return.points.csv")));

        var near = theirs.Count(reference => ours.Any(point => (point - reference).Length <= 0.02));

        Assert.InRange((double)near / theirs.Length, 0.95, 1);
    }

    private static Vec3[] Points(string csv) =>
    [
        .. csv.Split('\n', StringSplitOptions.RemoveEmptyEntries).Skip(1)
            .Select(row => Array.ConvertAll(row.Split(','), cell => double.Parse(cell, CultureInfo.InvariantCulture)))
            .Select(cells => new Vec3(cells[0], cells[1], cells[2])),
    ];
}
