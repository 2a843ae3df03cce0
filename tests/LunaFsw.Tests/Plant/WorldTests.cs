using LunaFsw.Devices;
using LunaFsw.Plant;
using LunaFsw.Signals;
using static LunaFsw.Tests.Plant.Bench;

namespace LunaFsw.Tests.Plant;

public sealed class WorldTests
{
    private const int HopMs = 4000;

    [Fact]
    public void The_same_seed_gives_the_same_run_and_another_seed_another()
    {
        var (first, again, other) = (Record(5), Record(5), Record(6));
        Assert.True(first.SequenceEqual(again));
        Assert.NotEqual(first[^1].Item1, other[^1].Item1);

        static (BodyState, ImuSample, RangeSample)[] Record(ulong seed)
        {
            using var bench = Dispersed(seed);
            return [.. Enumerable.Range(0, HopMs).Select(ms => Hop(bench, ms))];
        }
    }

    [Fact]
    public void The_seed_gives_the_noise_of_an_undispersed_vehicle_too()
    {
        using Bench one = new(seed: 1), two = new(seed: 2);
        Assert.NotEqual(one.StartImu().NextImu(), two.StartImu().NextImu());
    }

    [Fact]
    public void A_hop_allocates_nothing_in_the_plant_or_the_drivers()
    {
        // The first hop lets the runtime load its types; the second vehicle is measured from its first command.
        HopBytes();
        Assert.Equal(0, HopBytes());

        static long HopBytes()
        {
            using var bench = Dispersed(1);
            var before = GC.GetAllocatedBytesForCurrentThread();
            for (var ms = 0; ms < HopMs; ms++)
            {
                Hop(bench, ms);
            }

            var bytes = GC.GetAllocatedBytesForCurrentThread() - before;
            Assert.Equal((Wreck.None, 1), (bench.World.Wreck, bench.World.TouchdownCount));
            return bytes;
        }
    }

    private static Bench Dispersed(ulong seed) => new Bench(seed: seed, draw: VehicleDraw.For(Drone, seed, true)).StartImu();

    /// <summary>One millisecond of a short burn, with the corner thrusters pulsing together, and the fall back.</summary>
    private static (BodyState, ImuSample, RangeSample) Hop(Bench bench, int ms)
    {
        const uint mainAndIsolation = 0b10_0000_0001, corners = 0b1_1110;
        bench.Set(new(ms >= 250 ? 0 : mainAndIsolation | (ms / 20 % 2 == 0 ? 0 : corners))).Run(1);
        return (bench.State, bench.Imu.Read(), bench.Altimeter.Read());
    }
}
