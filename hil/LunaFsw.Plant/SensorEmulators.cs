using LunaFsw.Missions;
using LunaFsw.Plant.Emulators;

namespace LunaFsw.Plant;

/// <summary>
/// The chips that the simulator can stand in for, each under the model name of its driver.
/// Start from <see cref="BuiltIn"/>. A set never changes: each <c>With</c> method returns a new one.
/// </summary>
public sealed class SensorEmulators
{
    private readonly (string Model, Delegate Create)[] _chips;

    private SensorEmulators(params (string, Delegate)[] chips) => _chips = chips;

    /// <summary>An emulator for each driver that comes with LunaFsw.</summary>
    public static SensorEmulators BuiltIn { get; } = new SensorEmulators()
        .WithImu("icm-42688-p", () => new EmulatedIcm42688())
        .WithImu("mpu-6050", () => new EmulatedMpu6050())
        .WithAltimeter("tf03", () => new EmulatedTf03())
        .WithAltimeter("tf-luna", () => new EmulatedTf03())
        .WithAltimeter("tfmini", () => new EmulatedTf03());

    /// <summary>Adds an IMU.</summary>
    /// <param name="model">The name under which its driver is added.</param>
    /// <param name="create">Makes a chip, once for each flight: a <c>SpiDevice</c> or an <c>I2cDevice</c>, as its driver takes.</param>
    /// <exception cref="ArgumentException">The name is malformed or taken.</exception>
    public SensorEmulators WithImu(string model, Func<IImuEmulator> create) => With(model, create);

    /// <summary>Adds an altimeter.</summary>
    /// <param name="model">The name under which its driver is added.</param>
    /// <param name="create">Makes a chip, once for each flight.</param>
    /// <exception cref="ArgumentException">The name is malformed or taken.</exception>
    public SensorEmulators WithAltimeter(string model, Func<IAltimeterEmulator> create) => With(model, create);

    internal IEnumerable<string> ModelsOf<T>()
        where T : class => _chips.Where(chip => chip.Create is Func<T>).Select(chip => chip.Model);

    /// <exception cref="InputException">No chip of that kind has the name.</exception>
    internal T Create<T>(ModelName model)
        where T : class => Array.Find(_chips, chip => model.Is(chip.Model)).Create is Func<T> create
            ? create()
            : throw model.Refusal("has no emulator", ModelsOf<T>());

    private SensorEmulators With<T>(string model, Func<T> create)
    {
        ArgumentNullException.ThrowIfNull(create);
        return new([.. _chips, (ModelName.RequireNew(model, _chips.Select(chip => chip.Model)), create)]);
    }
}
