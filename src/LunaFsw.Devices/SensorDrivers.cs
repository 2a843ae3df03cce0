using System.Device.I2c;
using System.Device.Spi;
using LunaFsw.Devices.Scanners;
using LunaFsw.Missions;
using LunaFsw.Missions.Benches;
using LunaFsw.Missions.Vehicles;

namespace LunaFsw.Devices;

/// <summary>
/// The drivers that a program has, each under the name that a vehicle or bench file gives as its <c>model</c>, in either case.
/// Start from <see cref="BuiltIn"/>. A set never changes: each <c>With</c> method returns a new one.
/// </summary>
public sealed class SensorDrivers
{
    private readonly Chip[] _chips;

    private SensorDrivers(params Chip[] chips) => _chips = chips;

    /// <summary>The drivers that come with LunaFsw.</summary>
    public static SensorDrivers BuiltIn { get; } = new(
        // The first of a kind on each bus is what a bench file means if it names no model.
        // At 8 MHz a sample takes 20 µs, and jumper wires still carry it.
        new SpiImu("icm-42688-p", 8_000_000, SpiMode.Mode0, spi => new Icm42688(spi)) { Aliases = ["icm42688", "icm-42688"] },
        new I2cImu("mpu-6050", i2c => new Mpu6050(i2c)) { Aliases = ["mpu6050"] },
        new SerialAltimeter("tf03", "TF03", 115_200, ReachM: 180, port => new Tf03(port)),
        new SerialAltimeter("tf-luna", "TF-Luna", 115_200, ReachM: 8, port => new Tf03(port, BenewakeModel.TfLuna)),
        new SerialAltimeter("tfmini", "TFmini", 115_200, ReachM: 12, port => new Tf03(port, BenewakeModel.TfMini))
        {
            Aliases = ["tfmini-s", "tfmini-plus"],
        });

    /// <summary>Adds an IMU on SPI.</summary>
    /// <param name="model">Its name in files: up to 40 letters, digits, dashes, underscores and points.</param>
    /// <param name="clockHz">The clock rate of a real bus.</param>
    /// <param name="mode">The clock's polarity and phase on a real bus.</param>
    /// <param name="create">Makes a driver, once for each flight. It must not yet use the bus.</param>
    /// <exception cref="ArgumentException">The name is malformed or taken.</exception>
    public SensorDrivers WithSpiImu(string model, int clockHz, SpiMode mode, Func<SpiDevice, IImu> create)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(clockHz);
        ArgumentNullException.ThrowIfNull(create);
        return new([.. _chips, new SpiImu(NewName(model), clockHz, mode, create)]);
    }

    /// <summary>Adds an IMU on I2C. The bench file gives its address.</summary>
    /// <inheritdoc cref="WithSpiImu"/>
    public SensorDrivers WithI2cImu(string model, Func<I2cDevice, IImu> create)
    {
        ArgumentNullException.ThrowIfNull(create);
        return new([.. _chips, new I2cImu(NewName(model), create)]);
    }

    /// <summary>Adds an altimeter on a serial line, 8N1.</summary>
    /// <param name="model">Its name in files: up to 40 letters, digits, dashes, underscores and points.</param>
    /// <param name="baud">The rate of a real line.</param>
    /// <param name="create">
    /// Makes a driver, once for each flight. The stream cannot be written. A read of it never waits, and gives 0 if nothing has arrived.
    /// </param>
    /// <exception cref="ArgumentException">The name is malformed or taken.</exception>
    public SensorDrivers WithSerialAltimeter(string model, int baud, Func<Stream, IAltimeter> create)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(baud);
        ArgumentNullException.ThrowIfNull(create);
        return new([.. _chips, new SerialAltimeter(NewName(model), model, baud, ReachM: null, create)]);
    }

    /// <param name="part">Null for 4 to 20 mA across 100 Ω.</param>
    internal static ITankGauge TankGauge(I2cDevice i2c, Vehicle vehicle, Transducer? part = null) =>
        new Ads1115TankGauge(i2c, vehicle.Feed.GaugeFullScaleBar, part);

    internal static IPowerMonitor PowerMonitor(I2cDevice i2c, double? shuntOhm = null) =>
        new Ina236PowerMonitor(i2c, shuntOhm ?? Ina236PowerMonitor.UsualShuntOhm);

    internal static IScanner Scanner(ScannerSpec spec, Stream port) => new Scanner(spec.Model, port);

    internal IEnumerable<T> All<T>()
        where T : Chip => _chips.OfType<T>();

    /// <exception cref="InputException">No chip of that kind has the name.</exception>
    internal T Find<T>(ModelName model, bool takesAliases = false)
        where T : Chip =>
        All<T>().FirstOrDefault(chip => takesAliases ? chip.Names.Any(model.Is) : model.Is(chip.Model))
        ?? throw model.Refusal("is not supported", All<T>().Select(chip => chip.Model));

    /// <exception cref="InputException">The vehicle file names a chip that has no driver here.</exception>
    internal void RequireAll(Vehicle vehicle)
    {
        foreach (var imu in vehicle.Imus)
        {
            Find<ImuChip>(imu.Model);
        }

        Find<SerialAltimeter>(vehicle.Altimeter.Model);
    }

    private string NewName(string model) => ModelName.RequireNew(model, _chips.SelectMany(chip => chip.Names));
}
