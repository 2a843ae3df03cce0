using System.Device.Gpio;
using System.Device.Spi;
using System.Diagnostics.CodeAnalysis;
using LunaFsw.Missions;
using LunaFsw.Plant.Emulators;
using LunaFsw.Plant.Ground;
using LunaFsw.Plant.Propulsion;

namespace LunaFsw.Plant;

/// <summary>
/// Everything on the far side of the flight computer's connectors. The flight software reaches it through
/// <see cref="Gpio"/>, <see cref="ImuBus"/> and <see cref="AltimeterPort"/> alone; the rest is truth, for judging a flight.
/// </summary>
[SuppressMessage("Design", "CA1001", Justification = "The emulated buses hold nothing but memory.")]
internal sealed class World
{
    public const long StepUs = 1000;

    public const double StepS = StepUs / 1e6;

    private readonly Airframe _airframe;
    private readonly PropulsionSystem _propulsion;
    private readonly EmulatedGpio _gpio;
    private readonly ImuErrors _imuErrors;
    private readonly EmulatedIcm42688 _imu = new();
    private readonly EmulatedTf03 _altimeter;
    private long _timeMs;

    /// <param name="disperse">Whether the vehicle differs from its file. Noise and gyro drift are there either way.</param>
    public World(Mission mission, ulong seed, bool disperse)
        : this(mission, seed, VehicleDraw.For(mission.Vehicle, seed, disperse))
    {
    }

    /// <summary>A world with a chosen vehicle; the seed gives the sensors' noise.</summary>
    public World(Mission mission, ulong seed, VehicleDraw draw)
    {
        Draw = draw;
        _airframe = new(mission, draw);
        _propulsion = new(mission.Vehicle, draw);
        _gpio = new(mission.Vehicle.ValveCount);
        _imuErrors = new(mission.Vehicle.Imu, draw, seed);
        _altimeter = new(mission.Vehicle.Altimeter, Terrain, seed);
    }

    /// <summary>Since power-on.</summary>
    public long TimeUs => _timeMs * StepUs;

    /// <summary>Line i drives valve i of the vehicle, active high.</summary>
    public GpioDriver Gpio => _gpio;

    /// <summary>The levels at the pins: bit i is line i.</summary>
    public uint ValveLines => _gpio.Levels;

    public SpiDevice ImuBus => _imu;

    /// <summary>A read never blocks, and returns 0 when nothing has arrived.</summary>
    public Stream AltimeterPort => _altimeter.Port;

    public VehicleDraw Draw { get; }

    public ITerrain Terrain => _airframe.Terrain;

    public BodyState State => _airframe.State;

    /// <summary>A foot touches.</summary>
    public bool Contact => _airframe.Contact;

    /// <summary>Left in the tank.</summary>
    public double PropellantKg => _propulsion.PropellantKg;

    /// <summary>Landings after a flight. Bounces, and chatter at lift-off, do not count.</summary>
    public int TouchdownCount => _airframe.Judge.TouchdownCount;

    /// <summary>At first contact, before the ground has pushed back.</summary>
    public BodyState LastTouchdown => _airframe.Judge.LastTouchdown;

    /// <summary>Once it is set, the vehicle stays as it was at that moment.</summary>
    public Wreck Wreck => _airframe.Wreck;

    /// <summary>Lets the vehicle go in mid-air, as for a drop test. Its mass stays what it is.</summary>
    public void Release(BodyState state) => _airframe.Release(state with { MassKg = State.MassKg });

    /// <summary>Advances one millisecond, with the valve lines as they are now.</summary>
    public void Step()
    {
        if (Wreck == Wreck.None)
        {
            var burntKg = _propulsion.Advance(_gpio.Levels, _timeMs, out var thrust);
            _airframe.Advance(thrust, burntKg);
            if (PropellantKg == 0 && _airframe.Judge.Flying)
            {
                _airframe.Destroy(Wreck.RanDry);
            }
        }

        _timeMs++;
        _imuErrors.Corrupt(_airframe.Motion, out var sensed);
        _imu.Advance(sensed);
        _altimeter.Advance(_airframe.State);
    }
}
