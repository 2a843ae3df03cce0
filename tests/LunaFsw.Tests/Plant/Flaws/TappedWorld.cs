using LunaFsw.Maths;
using LunaFsw.Missions;
using LunaFsw.Missions.Faults;
using LunaFsw.Missions.Sites;
using LunaFsw.Missions.Vehicles;
using LunaFsw.Plant;
using LunaFsw.Plant.Emulators;

namespace LunaFsw.Tests.Plant.Flaws;

/// <summary>A world whose chips only keep what they sense, so that a test sees the plant before any rounding or filter.</summary>
internal sealed class TappedWorld
{
    /// <summary>Where a scheduled launch would be.</summary>
    public const int LaunchMs = 4000;

    private static readonly ModelName ImuModel = new("imu-tap"), AltimeterModel = new("range-tap");

    private readonly Vehicle _vehicle;
    private readonly List<ImuTap> _imus = [];
    private readonly RangeTap _altimeter = new();

    public TappedWorld(Vehicle vehicle, Site? site = null, ulong seed = 1, bool disperse = false, Fault[]? faults = null)
    {
        _vehicle = vehicle with
        {
            Imu = vehicle.Imu with { Model = ImuModel },
            Imu2 = vehicle.Imu2 is null ? null : vehicle.Imu2 with { Model = ImuModel },
            Altimeter = vehicle.Altimeter with { Model = AltimeterModel },
        };
        var emulators = SensorEmulators.BuiltIn.WithImu("imu-tap", AddImu).WithAltimeter("range-tap", () => _altimeter);
        var mission = new Mission("Tapped", _vehicle, site ?? Bench.Moon, new(), []);
        World = new(mission, seed, disperse, new(faults ?? [], LaunchMs * 1000), emulators: emulators);
    }

    public World World { get; }

    public BodyState State => World.State;

    /// <summary>Of the first IMU, one for each millisecond.</summary>
    public List<SensedMotion> Sensed => SensedBy(0);

    /// <summary>In the middle of each millisecond.</summary>
    public List<double> MassesKg { get; } = [];

    public List<double?> RangesM => _altimeter.RangesM;

    /// <summary>The rigid, noiseless drone with these lines under <c>[as_built]</c>.</summary>
    public static Vehicle Built(string flaws) =>
        Bench.Noiseless with { AsBuilt = VehicleReader.Parse("built.toml", $"{VehicleReader.BuiltInText}\n[as_built]\n{flaws}").AsBuilt };

    /// <summary>Far above everything, with no gravity.</summary>
    public static TappedWorld Adrift(Vehicle vehicle, Vec3 rateRadps = default) =>
        new TappedWorld(vehicle, Bench.Weightless).Release(new(0, 0, 10_000), rateRadps: rateRadps);

    public List<SensedMotion> SensedBy(int imu) => _imus[imu].Sensed;

    public TappedWorld Release(Vec3 atM, Vec3 velocityMps = default, Vec3 rateRadps = default)
    {
        World.Release(new(atM, velocityMps, Quat.Identity, rateRadps, 0));
        return this;
    }

    /// <summary>With these valves open and the others closed.</summary>
    public TappedWorld Run(int ms, params string[] open) =>
        Run(ms, open.Aggregate(0u, (set, name) => set | 1u << _vehicle.IndexOfValve(name)));

    public TappedWorld Run(int ms, uint lines)
    {
        World.DriveValveLines(lines);
        for (var i = 0; i < ms; i++)
        {
            var beforeKg = State.MassKg;
            World.Step();
            MassesKg.Add((beforeKg + State.MassKg) / 2);
        }

        return this;
    }

    private ImuTap AddImu()
    {
        _imus.Add(new());
        return _imus[^1];
    }

    private sealed class ImuTap : IImuEmulator
    {
        public List<SensedMotion> Sensed { get; } = [];

        public void Advance(in SensedMotion sensed) => Sensed.Add(sensed);
    }

    private sealed class RangeTap : IAltimeterEmulator
    {
        public List<double?> RangesM { get; } = [];

        public int Baud => 115_200;

        public int PeriodMs => 10;

        public int Encode(double? rangeM, Span<byte> message)
        {
            RangesM.Add(rangeM);
            return 0;
        }
    }
}
