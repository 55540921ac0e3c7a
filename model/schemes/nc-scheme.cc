/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "nc-scheme.h"

#include "scheme-names.h"

#include "ns3/object-factory.h"

namespace ns3::nc
{

NS_OBJECT_ENSURE_REGISTERED(Scheme);

TypeId
Scheme::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::nc::Scheme").SetParent<Object>().SetGroupName("CodedBroadcast");
    return tid;
}

TypeId
Scheme::Lookup(const std::string& name)
{
    return LookupScheme(name,
                        GetTypeId(),
                        {
                            {"gh", "ns3::nc::GreedyHitting"},
                            {"oh", "ns3::nc::OptimalHitting"},
                            {"gh-sbes", "ns3::nc::GreedyHittingSbes"},
                            {"fh-sbes", "ns3::nc::FullHittingSbes"},
                            {"hedged", "ns3::nc::Hedged"},
                            {"sparse", "ns3::nc::Sparse"},
                            {"rlnc", "ns3::nc::Rlnc"},
                            {"chunked", "ns3::nc::Chunked"},
                            {"lt", "ns3::nc::Lt"},
                            {"idnc", "ns3::nc::Idnc"},
                            {"arq", "ns3::nc::Arq"},
                        });
}

Ptr<Scheme>
Scheme::Create(const std::string& name)
{
    return ObjectFactory(Lookup(name).GetName()).Create<Scheme>();
}

Scheme::Scheme()
    : m_random(CreateObject<UniformRandomVariable>())
{
}

Scheme::Traits
Scheme::GetTraits() const
{
    return {};
}

uint64_t
Scheme::GetOverBudget() const
{
    return 0;
}

int64_t
Scheme::AssignStreams(int64_t stream)
{
    m_random->SetStream(stream);
    DoAssignStreams(stream);
    return 1;
}

void
Scheme::DoAssignStreams(int64_t /* stream */)
{
}

UniformRandomVariable&
Scheme::GetRandom()
{
    return *m_random;
}

} // namespace ns3::nc
