using System.IO.Hashing;
using System.Runtime.InteropServices;
using LunaFsw.Maths;
using LunaFsw.Missions.Vehicles;

namespace LunaFsw.Tests.Plant.Flaws;

/// <summary>The digests are those of the plant before it had flaws. They change only if every seeded flight is meant to.</summary>
public sealed class IdealPlantTests
{
    [Theory]
    [InlineData("lunadrone.toml", "", 1, false, 2632168443u)]
    [InlineData("lunadrone.toml", "", 2, true, 1973716212u)]
    [InlineData("lunadrone.toml", "\n[as_built]\n", 2, true, 1973716212u)]
    [InlineData("lunadrone-blowdown.toml", "", 3, true, 1341103858u)]
    public void A_vehicle_without_flaws_flies_the_plant_that_it_always_did(string file, string more, ulong seed, bool disperse, uint digest)
    {
        var vehicle = VehicleReader.Parse(file, File.ReadAllText(Examples.PathOf(file)) + more);
        var hop = new TappedWorld(vehicle, seed: seed, disperse: disperse).Run(300).Run(600, "main", "isolation");
        foreach (var jet in vehicle.Thrusters.Skip(1))
        {
            hop.Run(21, jet.Name).Run(9);
        }

        var end = hop.Run(4000).State;
        double[] values =
        [
            .. hop.Sensed.SelectMany(sensed => Parts(sensed.SpecificForceMps2).Concat(Parts(sensed.RateRadps))),
            .. hop.RangesM.Select(rangeM => rangeM ?? -1), .. Parts(end.PositionM), .. Parts(end.BodyToSite.AxisZ), end.MassKg,
        ];

        Assert.Equal(1, hop.World.TouchdownCount);
        Assert.Equal(digest, Crc32.HashToUInt32(MemoryMarshal.AsBytes(values.AsSpan())));

        static double[] Parts(Vec3 vector) => [vector.X, vector.Y, vector.Z];
    }
}
