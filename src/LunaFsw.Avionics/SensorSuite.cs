using LunaFsw.Avionics.Slow;
using LunaFsw.Devices;
using LunaFsw.Signals;

namespace LunaFsw.Avionics;

/// <summary>Every sensor. The control thread calls <see cref="Read"/>; the host serves each of <see cref="Workers"/> elsewhere.</summary>
internal sealed class SensorSuite
{
    private readonly SharedImu? _sharedImu;
    private readonly PolledImu? _polledImu;
    private readonly Tf03 _altimeter;
    private readonly PolledTank _tank;
    private readonly PolledPower _power;

    public SensorSuite(IImu imu, Tf03 altimeter, TankGauge tank, PowerMonitor power, TimeProvider clock)
    {
        (_altimeter, _tank, _power) = (altimeter, new(tank), new(power));
        SlowBus imuWorker = imu.MayBlock
            ? new(clock, _polledImu = new(imu)) { PollPeriod = PolledImu.Period }
            : new(clock, _sharedImu = new(imu));

        // One for each bus, so that a hung I2C bus cannot hold up the IMU's recovery.
        Workers = [imuWorker, new(clock, _tank, _power)];
    }

    public IReadOnlyList<SlowBus> Workers { get; }

    /// <summary>Never blocks, and takes no lock.</summary>
    public SensorFrame Read(long timeUs, FlightCommand command, HostTrouble trouble) =>
        new(timeUs, _sharedImu?.Read(timeUs) ?? _polledImu!.Read(timeUs), _altimeter.Read(), command)
        {
            TankPressureBar = _tank.PressureBar.Take(),
            BusVoltageV = _power.VoltageV.Take(),
            BusCurrentA = _power.CurrentA.Take(),
            Trouble = trouble,
        };
}
