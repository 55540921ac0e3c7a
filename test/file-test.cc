/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "scenario.h"

namespace ns3::nc::test
{
namespace
{

namespace fs = std::filesystem;

void
Files()
{
    const TempDir folder;
    const auto data = RandomBytes(2501);
    WriteFile(folder.Path() / "in", data);
    std::ofstream(folder.Path() / "deaf") << "from an earlier run";
    const Network network(Network::SIMPLE, 2);
    network.Erase(
        CreateObject<ScriptedLosses>([](uint32_t user, uint64_t) { return user == 1; }, 0.3));
    CodedBroadcastHelper helper;
    helper.SetSourceAttribute("InputFile", StringValue(folder.Path() / "in"));
    helper.SetSourceAttribute("GenerationSize", UintegerValue(2));
    const auto applications = helper.Install(network.source, network.users);
    applications.Get(1)->SetAttribute("OutputFile", StringValue(folder.Path() / "out"));
    applications.Get(2)->SetAttribute("OutputFile", StringValue(folder.Path() / "deaf"));
    Simulator::Run();
    NC_CHECK(ReadFile(folder.Path() / "out") == data);
    NC_CHECK_EQ(ReadFile(folder.Path() / "deaf").size(), 19);
    NC_CHECK(ReadFile(folder.Path() / "deaf.part").empty());
    NC_CHECK_THROWS(DynamicCast<CodedBroadcastSink>(applications.Get(1))->GetData(), "KeepData");
}

void
FileErrors()
{
    const TempDir folder;
    const auto run = [&](const std::string& input, const std::string& output) {
        const Network network(Network::SIMPLE, 1);
        CodedBroadcastHelper helper;
        helper.SetSourceAttribute("InputFile", StringValue(input));
        helper.SetSinkAttribute("OutputFile", StringValue(output));
        helper.Install(network.source, network.users);
        At(0.001, [&] { remove_all(folder.Path()); });
        Simulator::Run();
    };
    NC_CHECK_THROWS(run(folder.Path() / "absent", ""), "cannot read the file");
    NC_CHECK_THROWS(run("", folder.Path() / "absent" / "out"), "cannot write");
    NC_CHECK_THROWS(run("", folder.Path()), "not an ordinary file");
    NC_CHECK_THROWS(run("", folder.Path() / "out"), "cannot write"); // The folder goes mid-way.
}

/// Send the file \p input to sinks with these \p outputs. They start before the source.
void
SendFile(const fs::path& input, const std::vector<fs::path>& outputs)
{
    const Network network(Network::SIMPLE, outputs.size());
    CodedBroadcastHelper helper;
    helper.SetSourceAttribute("InputFile", StringValue(input));
    const auto applications = helper.Install(network.source, network.users);
    applications.Get(0)->SetStartTime(Seconds(1));
    for (uint32_t user = 0; user < outputs.size(); ++user)
    {
        applications.Get(user + 1)->SetAttribute("OutputFile", StringValue(outputs[user]));
    }
    Simulator::Run();
}

void
TheInputIsNeverTouched()
{
    const TempDir folder;
    const fs::path& in = folder.Path();
    const Bytes data = RandomBytes(3000);
    WriteFile(in / "file.part", data);
    fs::create_directory(in / "sub");
    fs::create_directory_symlink(in, in / "here");
    fs::create_symlink(in / "file.part", in / "soft");
    fs::create_hard_link(in / "file.part", in / "hard");
    for (const char* name :
         {"file.part", "file", "sub/../file.part", "here/file.part", "soft", "hard"})
    {
        const Context context(name);
        NC_CHECK_THROWS(SendFile(in / "file.part", {in / name}), "overwrite the input file");
        NC_CHECK(ReadFile(in / "file.part") == data);
        NC_CHECK_EQ(std::distance(fs::directory_iterator(in), {}), 5);
    }
}

void
OneFileForSeveralSinks()
{
    const TempDir folder;
    const fs::path& in = folder.Path();
    WriteFile(in / "in", RandomBytes(3000));
    WriteFile(in / "out", {1, 2, 3});
    NC_CHECK_THROWS(SendFile(in / "in", {in / "out", in / "." / "out"}), "another sink");
    NC_CHECK(Simulator::Now().IsZero() && ReadFile(in / "out") == Bytes{1, 2, 3});
    SendFile(in / "in", {in / "out"});
    NC_CHECK(ReadFile(in / "out") == RandomBytes(3000) && !exists(in / "out.part"));
}

void
AFileIsPassedOn()
{
    // The first transfer's output is the second's input, and both write a file that exists.
    const TempDir folder;
    const fs::path& in = folder.Path();
    WriteFile(in / "in", RandomBytes(3000));
    WriteFile(in / "middle", {1, 2, 3});
    const Network network(Network::SIMPLE, 1);
    double start = 0;
    for (const auto& [input, output] :
         {std::pair{"in", "middle"}, {"middle", "out"}, {"in", "out"}})
    {
        CodedBroadcastHelper helper;
        helper.SetSourceAttribute("InputFile", StringValue(in / input));
        helper.SetSinkAttribute("OutputFile", StringValue(in / output));
        helper.Install(network.source, network.users).Start(Seconds(start += 10));
    }
    At(29, [&] { NC_CHECK(ReadFile(in / "out") == RandomBytes(3000)); });
    Simulator::Run();
}

void
AnInputThatChanges()
{
    const TempDir folder;
    const fs::path in = folder.Path() / "in";
    WriteFile(in, RandomBytes(300'000));
    const Network network(Network::SIMPLE, 1);
    CodedBroadcastHelper helper;
    helper.SetSourceAttribute("InputFile", StringValue(in));
    const auto applications = helper.Install(network.source, network.users);
    Watch<Ptr<const Packet>>(applications.Get(0), "Tx", [&](Ptr<const Packet>) {
        fs::last_write_time(in, fs::last_write_time(in) + std::chrono::seconds(2));
    });
    NC_CHECK_THROWS(Simulator::Run(), "it has changed");
}

Suite g_suite("coded-broadcast-file",
              {{"files in and out", Files},
               {"files that cannot be read or written", FileErrors},
               {"an output that is the input is refused, however it is spelt",
                TheInputIsNeverTouched},
               {"one output for several sinks is refused at the start", OneFileForSeveralSinks},
               {"an output may be the input of a later transfer", AFileIsPassedOn},
               {"an input that changes is not sent in two versions", AnInputThatChanges}});

} // namespace
} // namespace ns3::nc::test
