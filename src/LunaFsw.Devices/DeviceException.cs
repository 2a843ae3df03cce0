namespace LunaFsw.Devices;

/// <summary>A device is absent, is not the part expected, or did not do as it was told.</summary>
/// <param name="message">For the operator: it names the chip, the cause and what to check.</param>
/// <param name="cause">The bus's own failure, if there was one.</param>
public sealed class DeviceException(string message, Exception? cause = null) : Exception(message, cause);
