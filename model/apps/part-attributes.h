/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_PART_ATTRIBUTES_H
#define NC_PART_ATTRIBUTES_H

#include "ns3/object-base.h"
#include "ns3/trace-source-accessor.h"

namespace ns3::nc
{

/// A part of an application that holds some of its attributes and trace sources.
class Part : public ObjectBase
{
  public:
    TypeId GetInstanceTypeId() const override
    {
        return GetTypeId();
    }
};

/// Declares the attributes and trace sources of a Part in the TypeId of an application that has it.
class PartAttributes
{
  public:
    /// Finds the part in the application.
    using Find = Part* (*)(const ObjectBase*);

    PartAttributes(TypeId application, Find find);

    /// As TypeId::AddAttribute(), with an \p accessor that is made for the part.
    PartAttributes& Add(const std::string& name,
                        const std::string& help,
                        const AttributeValue& initial,
                        Ptr<const AttributeAccessor> accessor,
                        Ptr<const AttributeChecker> checker);

    /// As TypeId::AddTraceSource(), with an \p accessor that is made for the part.
    PartAttributes& AddTraceSource(const std::string& name,
                                   const std::string& help,
                                   Ptr<const TraceSourceAccessor> accessor,
                                   const std::string& signature);

  private:
    TypeId m_application;
    Find m_find;
};

/// Declare the members of DownlinkSettings that say how to pace, for a part that derives from it.
void AddDownlinkAttributes(PartAttributes& part);

/// Declare the members of UplinkSettings, for a part that derives from it.
void AddUplinkAttributes(PartAttributes& part);

} // namespace ns3::nc

#endif // NC_PART_ATTRIBUTES_H
