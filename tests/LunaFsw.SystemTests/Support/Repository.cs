namespace LunaFsw.SystemTests.Support;

internal static class Repository
{
    public static string PathOf(string name) => Path.Join(Tests.Examples.RepositoryRoot, name);
}
